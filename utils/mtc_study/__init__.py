"""The study tools of mtc."""


class StudyError(Exception):
    """Bad input. The message is one line that names the cause."""
