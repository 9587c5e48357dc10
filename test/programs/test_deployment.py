"""--deployment, --pathLoss and --frequency, against formulas and published curves."""

import itertools
import statistics
from math import atan2, cos, degrees, exp, hypot, log10, pi, radians, sin

from harness import ProgramTest

IDLE = ["--normalUes=0", "--ulPeriod=0", "--duration=1ms", "--drain=0"]
DEPLOYMENTS = ["Tr45820", "M2412A", "M2412B"]
MODELS = ["Tr45820", "Uma", "Rma", "OkumuraHata"]

# The coupling loss that a share of the devices exceeds, as the mean over the companies of 3GPP's
# RP-180524. It is taken at second hand from refs/rp180524 of github.com/HelloSYQ/NR_DL_SLS.
PERCENTS = [5, 10, 20, 30, 50, 70, 85]
CURVES = {
    ("M2412A", 1732): [143.7, 141.1, 137.7, 135.0, 129.1, 118.5, 108.6],
    ("M2412B", 1732): [136.4, 132.8, 128.4, 124.9, 118.3, 111.3, 104.3],
    ("M2412A", 500): [128.0, 124.7, 120.4, 116.5, 107.4, 96.1, 87.2],
    ("M2412B", 500): [120.3, 116.2, 110.9, 106.5, 98.6, 90.0, 80.9],
}


def hata(mhz, km, mast):
    """A medium city and a UE at 1.5 m, by equations 4.4.1 to 4.4.3 of COST 231's final report."""
    f = log10(mhz)
    first = 69.55 + 26.16 * f if mhz <= 1500 else 46.3 + 33.9 * f
    height = (1.1 * f - 0.7) * 1.5 - (1.56 * f - 0.8)
    return first - 13.82 * log10(mast) - height + (44.9 - 6.55 * log10(mast)) * log10(km)


def uma(mhz, ground, mast):
    """With and without line of sight, by TR 38.901 table 7.4.1-1."""
    r, f = log10(hypot(ground, mast - 1.5)), 20 * log10(mhz / 1000)
    breakpoint = 4 * (mast - 1) * 0.5 * mhz / 300
    los = (28 + 22 * r + f if ground <= breakpoint
           else 28 + 40 * r + f - 9 * log10(breakpoint ** 2 + (mast - 1.5) ** 2))
    return los, max(los, 13.54 + 39.08 * r + f)


def sector_gain(azimuth, zenith, downtilt):
    """An element of TR 38.901 table 7.3-1, in a column of 8 that are 0.8 wavelengths apart."""
    u = 0.8 * pi * (cos(radians(zenith)) - cos(radians(90 + downtilt)))
    element = 8 - min(30, 12 * (azimuth / 65) ** 2 + 12 * ((zenith - 90) / 65) ** 2)
    return element + 10 * log10(sin(8 * u) ** 2 / (8 * sin(u) ** 2))


class Deployment(ProgramTest):
    def last_losses(self):
        return [row[0] for row in self.query("SELECT coupling_loss_db FROM ues WHERE run_id = "
                                             "(SELECT max(run_id) FROM ues) ORDER BY ue_id")]

    def losses(self, *flags):
        self.succeed("mtc-sim", *IDLE, *flags)
        return self.last_losses()

    def listed(self, x, y, count):
        """The flags for outdoor devices that all stand at one place, without shadowing."""
        rows = "".join(f"d{i},{x},{y}\n" for i in range(count))
        (self.folder / "d.csv").write_text("name,x_m,y_m\n" + rows)
        return ["--devices=d.csv", "--shadowing=0"]

    def assert_share(self, losses, loss, share, within=0.01):
        found = sum(abs(each - loss) < within for each in losses) / len(losses)
        self.assertAlmostEqual(found, share, delta=4 * (share * (1 - share) / len(losses)) ** 0.5)

    def test_57_cells_give_the_published_coupling_losses(self):
        for (deployment, distance), curve in CURVES.items():
            losses = self.losses("--cells=57", "--ceUes=20000", f"--deployment={deployment}",
                                 f"--siteDistance={distance}")
            percentiles = statistics.quantiles(losses, n=100)
            for percent, published in zip(PERCENTS, curve):
                with self.subTest(deployment=deployment, distance=distance, percent=percent):
                    self.assertAlmostEqual(percentiles[99 - percent], published, delta=2)

    def test_the_formulas_without_line_of_sight_follow_the_frequency(self):
        # The single cell is 30 m high and has 8 dB.
        km = hypot(2000, 28.5) / 1000
        for model, mhz, loss in [("Tr45820", 900, 120.9 + 37.6 * log10(km)),
                                 ("Tr45820", 2000, 128.1 + 37.6 * log10(km)),
                                 ("OkumuraHata", 450, hata(450, km, 30)),
                                 ("OkumuraHata", 1800, hata(1800, km, 30))]:
            with self.subTest(model=model, mhz=mhz):
                found = self.losses(*self.listed(0, 2000, 1), f"--pathLoss={model}",
                                    f"--frequency={mhz}")
                self.assertAlmostEqual(found[0], loss - 8, delta=0.1)

    def test_uma_draws_line_of_sight(self):
        chance = 18 / 150 + (1 - 18 / 150) * exp(-150 / 63)
        for mhz in [700, 1800]:
            losses = self.losses(*self.listed(150, 0, 2000), "--pathLoss=Uma", f"--frequency={mhz}")
            los, nlos = uma(mhz, 150, 30)
            self.assert_share(losses, los - 8, chance)
            self.assert_share(losses, nlos - 8, 1 - chance)

    def test_rma_draws_line_of_sight(self):
        # TR 38.901 table 7.4.1-1, with buildings of 5 m and streets of 20 m.
        r = hypot(600, 28.5)
        los = (20 * log10(40 * pi * r * 0.8 / 3) + 0.03 * 5 ** 1.72 * log10(r) - 0.044 * 5 ** 1.72
               + 0.002 * log10(5) * r)
        nlos = (161.04 - 7.1 * log10(20) + 7.5 * log10(5) - (24.37 - 3.7 / 36) * log10(30)
                + (43.42 - 3.1 * log10(30)) * (log10(r) - 3) + 20 * log10(0.8)
                - (3.2 * log10(11.75 * 1.5) ** 2 - 4.97))
        losses = self.losses(*self.listed(600, 0, 2000), "--pathLoss=Rma", "--frequency=800MHz")
        self.assert_share(losses, los - 8, exp(-0.59))
        self.assert_share(losses, nlos - 8, 1 - exp(-0.59))

    def test_an_outdoor_link_with_line_of_sight_takes_the_direct_ray(self):
        ground = hypot(200, 100)
        chance = 18 / ground + (1 - 18 / ground) * exp(-ground / 63)
        for flag, downtilt in [("siteDistance=1732", 3), ("siteDistance=500", 9),
                               ("downtilt=6", 6)]:
            with self.subTest(flag):
                losses = self.losses(*self.listed(200, 100, 2000), "--deployment=M2412A",
                                     "--cells=3", "--" + flag)
                gain = sector_gain(degrees(atan2(100, 200)), degrees(atan2(ground, -23.5)),
                                   downtilt)
                self.assert_share(losses, uma(700, ground, 25)[0] - gain + 2.4, chance, within=0.1)

    def test_shadowing_takes_the_place_of_the_deployments_own(self):
        # Under OkumuraHata no link has line of sight, so M.2412 gives each 6 dB outdoors.
        for deployment, own in zip(DEPLOYMENTS, [8, 6, 6]):
            flags = [*self.listed(800, 0, 2000), f"--deployment={deployment}",
                     "--pathLoss=OkumuraHata"]
            without = self.losses(*flags)
            for value, deviation in [("auto", own), ("8", 8), ("3", 3)]:
                with self.subTest(deployment=deployment, shadowing=value):
                    losses = self.losses(*flags, f"--shadowing={value}")
                    found = statistics.pstdev(a - b for a, b in zip(losses, without))
                    self.assertAlmostEqual(found / deviation, 1, delta=0.06)

    def test_the_walls_of_model_b_follow_the_frequency(self):
        # By TR 38.901 table 7.4.3-2 the two walls take 10.24 and 17.75 dB at 700 MHz, and 11.83
        # and 22.43 dB at 2 GHz.
        flags = ["--deployment=M2412B", "--pathLoss=Tr45820", "--ceUes=3000"]
        rises = [high - low - 21 * log10(2000 / 700) for low, high in
                 zip(self.losses(*flags), self.losses(*flags, "--frequency=2GHz"))]
        for rise, share in [(0, 0.2), (11.83 - 10.24, 0.64), (22.43 - 17.75, 0.16)]:
            self.assert_share(rises, rise, share, within=0.02)

    def test_a_device_under_the_mast_has_a_plausible_loss(self):
        for deployment, model, cells in itertools.product(DEPLOYMENTS, MODELS, [1, 3]):
            with self.subTest(deployment=deployment, model=model, cells=cells):
                losses = self.losses(*self.listed(0, 0, 20), f"--deployment={deployment}",
                                     f"--pathLoss={model}", f"--cells={cells}")
                self.assertTrue(all(30 < loss < 140 for loss in losses), losses)

    def test_generated_devices_keep_10_m_from_the_mast(self):
        self.losses("--deployment=M2412A", "--siteDistance=100", "--ceUes=2000")
        self.assertAlmostEqual(self.value("SELECT min(x_m * x_m + y_m * y_m) FROM ues"), 110,
                               delta=10)

    def test_a_frequency_may_be_written_in_several_ways(self):
        first, *others = [self.losses("--ceUes=5", f"--frequency={text}")
                          for text in ["1850", "1850MHz", "1.85GHz", "1850000000Hz"]]
        self.assertEqual(others, [first] * 3)

    def test_bad_values_are_refused(self):
        for flag in ["frequency=0", "frequency=0.8", "frequency=800000000", "frequency=800mhz",
                     "frequency=nan", "frequency=", "pathLoss=Hata", "deployment=M2412",
                     "downtilt=93", "shadowing=-1"]:
            with self.subTest(flag):
                self.assertIn(flag + " is not valid: use", self.refuse("mtc-sim", "--" + flag))

    def test_a_frequency_outside_the_range_of_a_model_gets_a_warning(self):
        for model, mhz, loss in [("Uma", 450, uma(450, 15, 30)[0]),
                                 ("OkumuraHata", 2600, hata(2600, hypot(15, 28.5) / 1000, 30))]:
            process = self.start("mtc-sim", *IDLE, *self.listed(15, 0, 1), f"--pathLoss={model}",
                                 f"--frequency={mhz}")
            err = process.communicate()[1]
            self.assertEqual((process.returncode, err.count("\n")), (0, 1))
            self.assertIn(f"Warning: frequency={mhz}MHz is outside", err)
            self.assertAlmostEqual(self.last_losses()[0], loss - 8, delta=0.01)

    def test_the_recorded_parameters_repeat_the_losses(self):
        for deployment in DEPLOYMENTS:
            losses = self.losses("--cells=3", "--ceUes=50", f"--deployment={deployment}")
            flags = [f"--{name}={value}" for name, value in self.query(
                "SELECT name, value FROM parameters WHERE run_id = (SELECT max(run_id) FROM ues)")]
            self.assertEqual(self.losses(*flags), losses)
