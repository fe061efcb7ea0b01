"""Sound notices: stations that could exist, and that draw no finding for ADMINISTRATION on TODAY.

`build` decides which items and sections a notice has. Here they get values that agree with one
another. The geography and the sums are this module's own, so that they test the product's.
"""

import math
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from itertools import product
from typing import NamedTuple

from notices.ge06 import Category, reference, system_types
from notices.ge06.allocation import primary_row
from notices.ge06.rulebook import KNOWN_ITEMS, NOTICES, facts
from notices.ge06.rulebook.targets import target_key
from notices.ge06.values.coordinates import LATITUDE, LONGITUDE
from tests.strategies import ADMINISTRATION, TODAY, build

_KM_PER_DEGREE = 111.2


class Place(NamedTuple):
    latitude: float
    longitude: float

    @property
    def values(self):
        return {
            "t_long": LONGITUDE.written(round(self.longitude * 3600)),
            "t_lat": LATITUDE.written(round(self.latitude * 3600)),
        }

    def moved(self, azimuth, km):
        """On a flat earth, which is good to a degree within one country."""
        angle, degrees = math.radians(azimuth), km / _KM_PER_DEGREE
        east = degrees * math.sin(angle) / math.cos(math.radians(self.latitude))
        return Place(self.latitude + degrees * math.cos(angle), self.longitude + east)

    def azimuth_of(self, other):
        east = (other.longitude - self.longitude) * math.cos(math.radians(self.latitude))
        return math.degrees(math.atan2(east, other.latitude - self.latitude)) % 360


class Disc(NamedTuple):
    centre: Place
    km: float

    def place(self, random):
        return self.centre.moved(random.uniform(0, 360), self.km * math.sqrt(random.random()))


#: Parts of Switzerland, each with its share of the stations. The small ones reach the border.
_DISCS = {
    Disc(Place(46.80, 7.60), 45): 25,  # Bern
    Disc(Place(47.00, 8.35), 50): 30,  # Lucerne
    Disc(Place(47.33, 9.00), 28): 10,  # Toggenburg
    Disc(Place(46.75, 9.30), 25): 8,  # Grisons
    Disc(Place(46.25, 7.45), 28): 8,  # Valais
    Disc(Place(46.68, 6.80), 22): 7,  # Vaud
    Disc(Place(46.21, 6.12), 4): 4,  # Geneva
    Disc(Place(47.53, 7.62), 4): 4,  # Basel
    Disc(Place(46.01, 8.93), 4): 4,  # Lugano
}
_NEIGHBOURS = ["AUT", "D", "F", "I", "LIE"]

#: Each has room for the widest emission inside one allocation.
_MEGAHERTZ = (185, 200, 212, 226, 500, 550, 600, 650, 700, 745, 806, 830, 850)
#: For each class of emission, its least and greatest bandwidth in kilohertz.
_KILOHERTZ = {
    "A3EJN": (6, 25),
    "C3FNN": (4000, 5000),
    "D7WET": (200, 5000),
    "F1DBN": (8, 200),
    "F3EJN": (8, 200),
    "G7WDT": (25, 2000),
    "W7WDW": (1400, 5000),
}
_DIGITAL = {"D7WET", "F1DBN", "G7WDT", "W7WDW"}
_MOBILE = {"FB", "FC", "FP", "ML", "MS"}
_RADIONAVIGATION = {"AL", "AM", "NL", "NR", "RM", "RN"}


def sound_notices(contexts, random, *, full=False, prefix="SOUND"):
    """One notice for each context. No two share a reference or a site."""
    sites = set()
    for number, context in enumerate(contexts):
        disc = random.choices(list(_DISCS), _DISCS.values())[0]
        while (coordinates := tuple((site := disc.place(random)).values.values())) in sites:
            pass
        sites.add(coordinates)
        notice = build(context, random, full=full)
        notice.set("t_adm_ref_id", f"{prefix}-{number:05}")
        if notice.get("t_trg_adm_ref_id"):
            notice.set("t_trg_adm_ref_id", f"{prefix}-{number:05}")
        _make_sound(notice, context, disc, site, random)
        yield notice


def _make_sound(notice, context, disc, site, random):
    emission = random.choice(list(_KILOHERTZ))
    kilohertz = random.randint(*_KILOHERTZ[emission])
    station = _assignment(context, emission, kilohertz, random) | _location(site, random)
    values = notice.values
    if context.action in facts.DESCRIBING.values:
        _add_what_is_needed(notice, context, station, random)
    _replace(notice, station | {target_key(key): value for key, value in station.items()})
    _replace(notice, _mounting(random.uniform(3, 18), random.uniform(30, 120), random))
    if "t_call_sign" in values:
        numbers = random.sample(range(10, 10_000), random.randint(1, 3))
        values["t_call_sign"] = "\n".join(f"HB{number}" for number in numbers)
    if "t_d_expiry" in values:
        in_use = date.fromisoformat(values.get("t_d_inuse", str(TODAY)))
        values["t_d_expiry"] = str(max(in_use, TODAY) + timedelta(random.randint(365, 7000)))
    for coordination in notice.named("COORD"):
        coordination.values["t_adm"] = "\n".join(random.sample(_NEIGHBOURS, random.randint(1, 3)))
    # An emission with a carrier may have all its power within 4 kHz.
    spread_hertz = kilohertz * 1000 if emission in _DIGITAL else 4000
    for antenna in notice.named("ANTENNA"):
        _antenna(antenna, _far_ends(antenna, disc, site, random), spread_hertz, random)
    for section in (notice, *notice.named("ANTENNA")):
        spec = next(
            spec for spec in NOTICES[context.notice_type].walk() if spec.key == section.name
        )
        section.values = {key: section.values[key] for key in spec.item if key in section.values}


def _replace(section, values):
    """Only the items that the section has. A number gets the written form of its item."""
    for key in section.values:
        if key in values:
            value = values[key]
            is_text = isinstance(value, str)
            section.values[key] = value if is_text else _written(key, value)


def _written(key, number):
    kind = KNOWN_ITEMS[key].kind
    return kind.written(Decimal(round(number * 10**kind.decimals)).scaleb(-kind.decimals))


def _add_what_is_needed(notice, context, station, random):
    """Items that the new class, emission or kind of area calls for. Their values come later."""
    values, needed = notice.values, []
    if station["t_emi_cls"].startswith(facts.OFFSET_CARRIER.values):
        needed.append("t_freq_carr")
    if context.notice_type == "G12" and context.provision != facts.ARTICLE_4_PROVISION:
        needed += [] if "t_station_id" in values else ["t_call_sign"]
    if context.notice_type == "G14":
        shapes = {"CIRCLE": ["t_long", "t_lat", "t_radius"], "ZONE": ["t_zone_id"]}
        for key in shapes[values["t_geo_type"]]:
            del values[key]
        values["t_geo_type"] = random.choice(list(shapes))
        needed += shapes[values["t_geo_type"]]
    values.update(dict.fromkeys(needed, ""))
    if notice.named("COORD"):
        values.setdefault("t_d_inuse", str(TODAY - timedelta(random.randint(0, 9000))))
    for antenna in notice.named("ANTENNA"):
        antenna.values["t_pwr_dbw"] = ""
        if station["t_stn_cls"] in facts.AERONAUTICAL.values:
            antenna.values["t_pwr_ant"] = ""


@cache
def _allocations(notice_type, category):
    classes = NOTICES[notice_type].item["t_stn_cls"].kind.meanings
    return [
        (megahertz, station_class)
        for megahertz, station_class in product(_MEGAHERTZ, classes)
        if bool(primary_row(megahertz, station_class, (ADMINISTRATION,)))
        == (category is Category.PRIMARY)
        # No. 9.21 applies there, and rules out a typical station.
        and not (notice_type == "G14" and station_class in _MOBILE and 470 <= megahertz <= 694)
    ]


def _assignment(context, emission, kilohertz, random):
    megahertz, station_class = random.choice(_allocations(context.notice_type, context.category))
    band = reference.band_of(megahertz)
    frequency = megahertz + random.randint(0, 80) / 80
    # NB is barred for LTE and its like.
    barred = {"NB"} if emission in _DIGITAL and kilohertz >= 1400 else set()
    offers = [
        system_types.offered(protection, station_class, band)
        for protection in system_types.protections_needed(band)
    ]
    natures = ["OT", "RC", "RD"] if station_class in _RADIONAVIGATION else ["CO", "CV", "OT"]
    return {
        "t_freq_assgn": frequency,
        "t_freq_carr": frequency - kilohertz / 1000 * random.uniform(0.1, 0.4),
        "t_stn_cls": station_class,
        "t_emi_cls": emission,
        "t_bdwdth_cde": KNOWN_ITEMS["t_bdwdth_cde"].kind.parse(f"{kilohertz} kHz"),
        "t_nat_srv": "\n".join(random.sample(natures, random.randint(1, 3))),
        "t_system_type": "\n".join(random.choice(sorted(set(codes) - barred)) for codes in offers),
    }


def _location(place, random):
    return place.values | {
        "t_ctry": ADMINISTRATION,
        "t_zone_id": ADMINISTRATION,
        "t_radius": random.randint(1, 40),
        "t_site_alt": random.randint(300, 2500),
    }


def _mounting(gain, beamwidth, random):
    return {
        "t_bmwdth": beamwidth,
        "t_gain_max": gain,
        "t_gain_max_horizon": gain * random.uniform(0.7, 1),
        "t_hgt_agl": random.randint(5, 150),
    }


def _far_ends(antenna, disc, site, random):
    """Places the stations that the antenna works with. Returns the azimuth of the first."""
    azimuths = []
    for end in antenna.named("RX_STATION") + antenna.named("TX_STATION"):
        place = disc.place(random)
        _replace(end, _location(place, random))
        azimuths.append(site.azimuth_of(place))
        # Corners in their order around a centre make a polygon that does not cross itself.
        for number, corner in enumerate(end.children):
            azimuth = (number + random.uniform(0, 0.4)) * 360 / len(end.children)
            _replace(corner, place.moved(azimuth, disc.km * random.uniform(0.1, 0.2)).values)
    return azimuths[0] if azimuths else 0


def _antenna(antenna, azimuth, spread_hertz, random):
    directional = antenna.values.get("t_ant_dir") == "D"
    gain = random.uniform(6, 18) if directional else random.uniform(0, 6)
    power, beamwidth = random.uniform(-10, 25), random.uniform(30, 120)
    radiated = power + gain - random.uniform(0, 2)
    heights = []
    for section in antenna.children:
        if section.name == "ANT_HGT":
            mean = random.randint(-200, 900)
            heights = [mean + random.randint(-400, 400) for _key in section.values]
            _replace(section, dict(zip(section.values, heights, strict=True)))
        elif section.name.startswith("ANT_DIAGR"):
            _diagram(section, azimuth, beamwidth, random)
        elif section.name == "ROTATIONAL":
            start, end = (round(azimuth + side * random.uniform(5, 90), 1) for side in (-1, 1))
            _replace(section, {"t_azm_fr": start % 360, "t_azm_to": end % 360 or 360})
    values = {
        "t_pwr_ant": power,
        "t_pwr_dbw": radiated,
        "t_pwr_dens": radiated - 10 * math.log10(spread_hertz),
        "t_azm_max_e": round(azimuth, 1) % 360,
        "t_eff_hgtmax": max(heights) if heights else random.randint(50, 1300),
    }
    _replace(antenna, values | _mounting(gain, beamwidth, random))


def _diagram(diagram, azimuth, beamwidth, random):
    """A main lobe with 0 dB at the step nearest to the azimuth, over uneven side lobes."""
    values = {}
    for key in diagram.values:
        aside = (int(key[-3:]) - round(azimuth, -1) + 180) % 360 - 180
        values[key] = min(12 * (aside / beamwidth) ** 2, random.uniform(18, 40))
    _replace(diagram, values)
