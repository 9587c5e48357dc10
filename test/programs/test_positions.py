"""Positions in degrees, in GeoJSON and in projected systems."""

import json
import math

from harness import ProgramTest

IDLE = ["--normalUes=0", "--ulPeriod=0", "--duration=1s"]
PLACES = [("a", 52.3731, 4.8925), ("b", 52.38, 4.9), ("c", 52.3655, 4.875)]
A, E2 = 6378137, 0.00669437999014  # WGS 84


def in_space(lat, lon):
    lat, lon = math.radians(lat), math.radians(lon)
    n = A / math.sqrt(1 - E2 * math.sin(lat) ** 2)
    return (n * math.cos(lat) * math.cos(lon), n * math.cos(lat) * math.sin(lon),
            n * (1 - E2) * math.sin(lat))


def mercator(lat, lon):
    """EPSG:3857"""
    return A * math.radians(lon), A * math.log(math.tan(math.pi / 4 + math.radians(lat) / 2))


def table(header, row):
    return header + "\n" + "".join(row(*place) + "\n" for place in PLACES)


def collection(coordinates=lambda lat, lon: [lon, lat], kind="Point", **more):
    return {"type": "FeatureCollection", "features": [
        {"type": "Feature", "geometry": {"coordinates": coordinates(lat, lon), "type": kind},
         "properties": {"tags": {"name": ["x"]}, "name": name}} for name, lat, lon in PLACES],
        **more}


def minutes(degrees, hemisphere):
    return f"{int(degrees)}°{int(degrees * 60) % 60}'{degrees * 3600 % 60:.2f}\"{hemisphere}"


class Positions(ProgramTest):
    def flags(self, content):
        text = json.dumps(content) if isinstance(content, dict) else content
        return [*IDLE, "--devices=" + self.write("d.txt", text)]

    def test_every_form_gives_the_same_places(self):
        projected = table("name,X,Y", lambda n, *p: "%s,%.2f,%.2f" % (n, *mercator(*p)))
        stated = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
        forms = [
            [table("name,lat,lon", "{},{},{}".format)],
            [table("LONGITUDE,LATITUDE", "{2},{1}".format)],
            [table("id;Site Latitude (°);gpsLng", "{};{};{}".format).replace(".", ",")],
            [table("name,where", '{},"{}, {}"'.format)],
            [table("Location", '"High St\n({1}, {2})"'.format)],
            [table("name,WKT", "{0},POINT ({2} {1})".format)],
            [table("kml", '"{2},{1},0"'.format), "--columns=lonlat=kml"],
            [table("name,X,Y", "{0},{2},{1}".format)],
            [table("lat\tlon", lambda n, lat, lon: f"{minutes(lat, 'N')}\t{minutes(lon, 'E')}")],
            [table("Nr,Breite,Länge", "{},{},{}".format), "--columns=lat=Breite,lon=Länge,name=Nr"],
            [table("", "{},{},{}".format), "--columns=lat=2,lon=3"],
            [projected, "--crs=EPSG:3857"],
            [collection()],
            [json.dumps(collection(), indent=1).encode("utf-16")],
            [collection(lambda lat, lon: [str(lon), str(lat), 12])],
            [collection(lambda lat, lon: [[lon, lat]], "MultiPoint")],
            [collection(mercator), "--crs=3857"],
            [collection(mercator, crs=stated)]]
        for run, (content, *more) in enumerate(forms, 1):
            with self.subTest(content):
                self.succeed("mtc-sim", *self.flags(content), *more)
                found = self.query("SELECT latitude, longitude FROM ues WHERE run_id = ?", run)
                self.assertEqual(len(found), len(PLACES))
                for ue, place in zip(found, PLACES):
                    self.assertLess(math.dist(in_space(*ue), in_space(*place[1:])), 0.2)

    def test_the_origin_of_the_dutch_system_is_in_amersfoort(self):
        self.succeed("mtc-sim", *self.flags("x,y\n155000,463000"), "--crs=EPSG:28992")
        found = self.query("SELECT latitude, longitude FROM ues")[0]
        self.assertLess(math.dist(in_space(*found), in_space(52.155174, 5.387206)), 1)

    def test_distances_are_true_over_300_km_anywhere(self):
        for run, (lat, lon) in enumerate([(0.1, 0.1), (-37.8, 145), (69.6, 19), (-17, 179.9)], 1):
            places = [(lat + 1.35 * i, math.remainder(
                lon + 1.35 * j / math.cos(math.radians(lat)), 360))
                for i in [-1, 0, 1] for j in [-1, 0, 1]]
            self.warn("mtc-sim", *self.flags("lat,lon\n" + "\n".join("%f,%f" % p for p in places)))
            found = self.query("SELECT x_m, y_m FROM ues WHERE run_id = ?", run)
            for i in range(9):
                for j in range(i):
                    chord = math.dist(in_space(*places[i]), in_space(*places[j]))
                    self.assertAlmostEqual(math.dist(found[i], found[j]) / chord, 1, delta=0.001)
            self.assertGreater(min(found[5][0], found[7][1]), 140e3)  # East and north

    def test_what_cannot_be_told_names_the_way_out(self):
        dutch = "x,y\n121000,487000"
        for content, more, cause in [
                ("Breite,Länge\n52.1,4.3", [], "use --columns=lat=TITLE,lon=TITLE"),
                ("52.1,4.3\n52.2,4.4", [], "no header, so name its 2 columns by number"),
                ("lat,lon\n52.1,4.3", ["--columns=lat=Breite"], "no such column: its columns are"),
                ("lat,lon\n52.1,4.3", ["--columns=colour=lat"], "is not valid"),
                ("start_lat,start_lon,end_lat,end_lon\n1,2,3,4", [], "is there twice"),
                ("lat,lon\n144.9,-37.8", [], "swapped, so use --columns=lon=lat,lat=lon"),
                ('place\n"144.9, -37.8"', [], "swapped, so use --columns=lonlat=place"),
                ("lat,lon\n0,0", [], "has only rows whose position is empty"),
                (dutch, [], "not degrees: name their system, as in --crs"),
                (dutch, ["--crs=EPSG:1"], "crs=EPSG:1 is not a coordinate system"),
                ("y,x\n121000,487000", ["--crs=EPSG:28992"], "swapped: use --columns=x=y,y=x"),
                (collection(lambda lat, lon: [[lon, lat]] * 2, "LineString"), [], "feature 1 of"),
                (json.dumps(collection())[:-20], [], "line 1 of d.txt is not valid JSON"),
                ('{"rows": []}', [], "no GeoJSON features"),
                ('{"a":' + "[" * 100000, [], "nested too deeply"),
                ('{"a":"' + "x" * 64001 + '"}', [], "64 kB")]:
            with self.subTest(cause):
                self.assertIn(cause, self.refuse("mtc-sim", *self.flags(content), *more))

    def test_a_property_that_only_a_late_feature_has_is_read(self):
        content = collection()
        content["features"][2]["properties"]["ul_bytes"] = 77
        content["features"].insert(0, {"type": "Feature", "geometry": None, "properties": None})
        self.assertIn("skipped 1 row whose position is empty, NA or 0,0: feature 1",
                      self.warn("mtc-sim", *self.flags(content), "--ulPeriod=1s"))
        self.assertEqual(self.query("SELECT name, bytes FROM packets JOIN ues USING (ue_id) "
                                    "ORDER BY 1"), [("a", 32), ("b", 32), ("c", 77)])
