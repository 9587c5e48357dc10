"""The examples that test.py runs: the command, whether to run it, and whether under valgrind."""

cpp_examples = [
    ("mtc-sim --duration=5s --ceUes=200 --ulPeriod=5s --dlPeriod=5s", "True", "False"),
    ("mtc-sim --duration=1s --ceUes=20 --ulPeriod=1s --ip --detail=Transmissions", "True", "True"),
    ("mtc-sim --cells=21 --duration=1s --ulPeriod=2s --Fading=Epa5", "True", "False"),
    ("mtc-link --channel=pusch --repetitions=8 --fading=Epa5 --draws=100", "True", "True"),
    ("mtc-schemes-example --duration=500ms --drain=1s", "True", "False"),
    ("mtc-pucch-example --duration=50ms", "True", "False"),
    ("mtc-carriers-example --duration=50ms", "True", "False"),
    ("mtc-first-example", "True", "True"),
    ("mtc-udp-example", "True", "True"),
    ("mtc-own-site-example", "True", "True"),
    ("mtc-fleet-example", "True", "False"),
    ("mtc-outage-example", "True", "False"),
]

python_examples = []
