"""The study tools of mtc."""


class StudyError(Exception):
    """Bad input. The message is one line that names the cause."""


class MixedProfiles(Exception):
    """It ends a study, whereas a run that fails lets the others go on."""
