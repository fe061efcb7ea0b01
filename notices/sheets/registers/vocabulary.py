"""What registers call their columns, in English, French, Spanish, German and Russian."""

import re
import unicodedata
from typing import NamedTuple

from notices.ge06.values.radiators import unmarked

from ..columns import column_named
from ..formats.sheet import letters
from .cells import fits
from .composed_values import EDGES, FURTHER, REVERSE, UNIT_COLUMNS, measured_column
from .linked_sheets import LOOKED_UP, Table

#: A target, its unit, and replacements for its cells.
Guess = tuple[str, str, tuple[tuple[str, str], ...]]

#: These stand in for a site name where a register has none.
_PLACES = (
    "address, street, town, city, adresse, lieu dit, commune, ville, direccion, municipio, "
    "localidad, anschrift, strasse, ort, адрес, населенный пункт, город"
)
_HEADERS = {
    "t_notice_type": "type de fiche, tipo de notificacion, тип заявки",
    "t_adm_ref_id": "ref, reference, assignment id, identifiant, referencia, referenz, "
    "kennung, идентификатор",
    "t_freq_assgn": "frequency, freq, tx frequency, centre frequency, center frequency, "
    "frequence, frequence assignee, frequence centrale, frecuencia, frecuencia asignada, "
    "frequenz, mittenfrequenz, sendefrequenz, частота, присвоенная частота",
    "t_freq_carr": "carrier, porteuse, portadora, tragerfrequenz, несущая частота",
    "t_bdwdth_cde": "bandwidth, bw, largeur bande, ancho banda, anchura banda, bandbreite, "
    "ширина полосы",
    "t_emi_cls": "emission, emission class, classe emission, clase emision, sendeart, "
    "класс излучения, emission designator, designation emission",
    "t_stn_cls": "station class, classe station, clase estacion, funkstellenart, класс станции",
    "t_nat_srv": "nature service, naturaleza servicio, характер службы",
    "t_call_sign": "call sign, callsign, indicatif, indicatif appel, distintivo, "
    "distintivo llamada, rufzeichen, позывной",
    "t_site_name": "site, station name, station, location, nom site, nom station, emplazamiento, "
    "nombre estacion, standort, standortname, название станции, пункт установки, станция, "
    f"пункт, {_PLACES}",
    "t_ctry": "country, pays, pais, land, страна",
    "t_lat": "latitude, lat, latitud, breite, breitengrad, широта",
    "t_long": "longitude, long, lon, lng, longitud, lange, laenge, langengrad, долгота",
    "t_site_alt": "altitude, ground level, altitude site, altitud, cota, gelandehohe, "
    "высота над уровнем моря",
    "t_hgt_agl": "antenna height, height agl, agl, hauteur sol, hauteur antenne, altura antena, "
    "antennenhohe, hohe uber grund, высота антенны, высота подвеса",
    "t_pwr_dbw": "erp, e r p, par, p a r, puissance rayonnee, pra, potencia radiada, "
    "strahlungsleistung, эим, eirp, e i r p, pire, p i r e, эиим",
    "t_pwr_ant": "tx power, transmitter power, puissance emetteur, potencia transmisor, "
    "senderleistung, мощность передатчика",
    "t_ant_dir": "directivite, directividad, richtwirkung, направленность",
    "t_azm_max_e": "azimuth, az, azimut, acimut, bearing, hauptstrahlrichtung, азимут",
    "t_bmwdth": "beam width, ouverture, abertura, offnungswinkel, ширина луча",
    "t_gain_max": "gain, antenna gain, gain antenne, ganancia, gewinn, antennengewinn, усиление",
    "t_polar": "polarisation, pol, polarizacion, поляризация",
    "t_radius": "rayon, radio, радиус",
    "t_d_inuse": "in use, start date, date mise service, mise service, fecha puesta servicio, "
    "inbetriebnahme, дата ввода",
    "t_d_expiry": "expiry, end date, date expiration, fecha caducidad, ablaufdatum, срок действия",
    "t_remarks": "remark, comment, comments, notes, remarques, observations, observaciones, "
    "bemerkung, bemerkungen, примечание",
    "lower_edge": "lower edge, lower frequency, start frequency, freq min, fmin, debut, "
    "frequence debut, frecuencia inferior, untere frequenz, нижняя частота",
    "upper_edge": "upper edge, upper frequency, stop frequency, end frequency, freq max, fmax, "
    "fin, frequence fin, frecuencia superior, obere frequenz, верхняя частота",
    "frequency_unit": "unit, frequency unit, unite, unidad, einheit, единица",
    "power_unit": "power unit, unite puissance, unidad potencia",
    "bandwidth_unit": "bandwidth unit, unite largeur bande",
}
_PARTS = {
    "degrees": "degrees, deg, dg, d, degres, grados, grad, градусы, град",
    "minutes": "minutes, min, mn, m, minutos, minuten, минуты, мин",
    "seconds": "seconds, sec, sc, s, secondes, segundos, sekunden, секунды, сек",
    "hemisphere": "hemisphere, hem, ns, ew, n s, e w, e o, hemisferio, полушарие",
}
_CELLS = {
    "t_ant_dir": {
        "D": "directif, directive, directiva, direccional, gerichtet, направленная",
        "ND": "non directif, omni, omnidirectional, omnidirectionnelle, omnidireccional, "
        "ungerichtet, rundstrahler, ненаправленная",
    },
    "t_polar": {
        "H": "horizontal, horizontale, горизонтальная",
        "V": "vertical, verticale, vertikal, вертикальная",
    },
}
_RUSSIAN_UNITS = {"гц": "Hz", "кгц": "kHz", "мгц": "MHz", "ггц": "GHz", "вт": "W", "квт": "kW"}
_RUSSIAN_UNITS |= {"дбвт": "dBW", "дбм": "dBm", "дб": "dB", "м": "m", "км": "km"}
_RUSSIAN_UNITS |= {"дби": "dBi", "дбд": "dBd"}
_FILLERS = {"of", "the", "in", "de", "du", "la", "l", "en", "del", "der", "des"}
#: The targets whose headers may carry a mark such as dBi anywhere.
_MARKED = {"t_pwr_dbw", "t_pwr_dens", "t_gain_max", "t_gain_max_horizon"}
#: Words by which a header names a sector, or an end of a link, with its number.
_SECTOR_WORDS = {"1": "1 a а", "2": "2 b б", "3": "3 c", "4": "4", "5": "5", "6": "6"}
_RANGE_WORDS = {"1": "from von от", "2": "to bis до"}
_END_WORDS = {
    "1": "tx near local départ origen передачи передатчика",
    "2": "rx far remote nach arrivée destino приема приемника",
}
_NOUNS_OF_A_PART = "sector|secteur|sektor|сектор|сектора|end|site|station"
_UNIT_WORDS = {"unit", "units", "uom", "unite", "unidad", "einheit", "единица", "ед", "изм"}
_MOSTLY = 0.8


def words_of(text: str) -> str:
    letters = unicodedata.normalize("NFKD", re.sub(r"\b[dD]['’]", "", text).casefold())
    words = re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    return " ".join(word for word in words if word not in _FILLERS)


def _by_words(names: dict[str, str]) -> dict[str, str]:
    return {words_of(name): value for value, listed in names.items() for name in listed.split(",")}


_TARGETS = _by_words(_HEADERS)
_TARGETS |= {
    f"{first} {second}": f"{target}:{part}"
    for name, target in _TARGETS.items()
    if target in {"t_lat", "t_long"}
    for word, part in _by_words(_PARTS).items()
    for first, second in ((name, word), (word, name))
}
#: Where two columns suit one target, the name that is listed first wins.
_RANKS = {words: rank for rank, words in enumerate(_TARGETS, 1)}


def _target(header: str) -> tuple[int, str] | None:
    if column := column_named(header):
        return 0, column.name
    words = words_of(header)
    return (_RANKS[words], _TARGETS[words]) if words in _TARGETS else None


def _target_and_unit(header: str, units: list[str]) -> tuple[int, str, str] | None:
    if found := _target(header):
        return *found, ""
    match = re.fullmatch(r"(.{1,200}?)(?:[ _,(\[]+(?:in |en )?)([^ _,()\[\]]+)[)\]]?", header)
    if not match or match[2] == "MW":
        return None
    unit = ({unit.casefold(): unit for unit in units} | _RUSSIAN_UNITS).get(match[2].casefold())
    return (*found, unit) if unit and (found := _target(match[1])) else None


def _marked_target(header: str, units: list[str]) -> tuple[int, str, str] | None:
    found = _target_and_unit(unmarked(header), units)
    return found if found and found[1] in _MARKED else None


def own_header(table: Table, index: int) -> str:
    """Without the name of the sheet in which it is looked up."""
    header = table.headers[index]
    return header.partition(LOOKED_UP)[2] if index >= len(table.sheet.headers) else header


def is_mostly_filled(table: Table, index: int) -> bool:
    return sum(bool(row[index]) for row in table.rows) >= _MOSTLY * len(table.rows)


class _Reading(NamedTuple):
    rank: int
    target: str
    unit: str
    #: The word that names a sector or an end: the 2 of "Azimuth 2".
    part: str = ""


def _numbers(words: dict[str, str]) -> dict[str, str]:
    return {word: n for n, listed in words.items() for word in words_of(listed).split()}


_SECTORS, _RANGE = _numbers(_SECTOR_WORDS), _numbers(_RANGE_WORDS)
_NUMBERS = _SECTORS | _RANGE | _numbers(_END_WORDS)
_STAND_INS = _by_words({"t_site_name": _PLACES})


def _reading(header: str, units: list[str]) -> _Reading | None:
    if found := _target_and_unit(header, units) or _marked_target(header, units):
        return _Reading(*found)
    for word in re.finditer(r"[^\W\d_]+|\d+", header[:100]):
        if (part := words_of(word[0])) not in _NUMBERS:
            continue
        before, after = header[: word.start()], header[word.end() :]
        shorter = re.sub(rf"(?i)(?<![^\W_])({_NOUNS_OF_A_PART})[ _]*$", "", before)
        for start in (before, shorter):
            rest = f"{start} {after}".replace("( )", "").strip(" _-,")
            if found := _target_and_unit(rest, units) or _marked_target(rest, units):
                return _Reading(found[0] + len(_RANKS), *found[1:], part)
    return None


def _target_of_part(reading: _Reading, *, is_link: bool) -> str:
    """Empty if a notice has no place for it."""
    target, number = reading.target, _NUMBERS.get(reading.part, "1")
    if not is_link and reading.part in _RANGE and target == "t_freq_assgn":
        return EDGES[int(number) - 1]
    if number == "1":
        return target
    if is_link and number == "2" and target.startswith(("t_lat", "t_long", "t_site_name")):
        return f"rx.{target}"
    if is_link:
        further = f"{REVERSE}:{target}" if number == "2" else ""
    else:
        further = f"antenna{number}:{target}" if reading.part in _SECTORS else ""
    return further if further in FURTHER else ""


def _shortfall(table: Table, index: int, reading: _Reading) -> tuple[int, ...]:
    """Of the columns that suit one target, the one with the least is proposed."""
    if not reading.rank:
        return ()
    if reading.target != "t_site_name":
        return (sum(not row[index] for row in table.rows),)
    stands_in = is_stand_in(own_header(table, index))
    different = len({row[index] for row in table.rows}) if stands_in else 0
    return not is_mostly_filled(table, index), stands_in, -different


def is_stand_in(header: str) -> bool:
    return words_of(header) in _STAND_INS


def _unit_target(table: Table, index: int, readings: dict[int, _Reading]) -> str:
    """For a column of units: that of the item it names or follows, or else that its cells suit."""
    header = own_header(table, index).removesuffix(f" ({letters(index)})")
    words = words_of(header).split()
    named = " ".join(word for word in words if word not in _UNIT_WORDS)
    if _UNIT_WORDS.isdisjoint(words) or (named and index in readings):
        return ""
    if named:
        measured = [_TARGETS.get(named, "")]
    else:
        before = readings.get(index - 1)
        measured = [before.target if before and not before.part else ""]
        present = {reading.target for reading in readings.values()}
        measured += [key for key in ("t_freq_assgn", *EDGES, "t_pwr_dbw") if key in present]
    units = {row[index].strip() for row in table.rows[:1_000]} - {""}
    for key in measured:
        targets = [target for target, keys in UNIT_COLUMNS.items() if key in keys]
        column = measured_column(key) if targets else None
        if column and any(fits(unit, column.item.kind) for unit in units):
            return targets[-1]  # the narrowest
    return ""


def guess(table: Table, units: list[str]) -> dict[int, Guess]:
    """A target for each column that suggests one, by index, and no target twice."""
    readings = {
        index: reading
        for index in range(len(table.headers))
        if (reading := _reading(own_header(table, index), units))
    }
    readings |= {
        index: _Reading(len(_RANKS), target, "")
        for index in range(len(table.headers))
        if (target := _unit_target(table, index, readings))
    }
    is_link = any(
        _target_of_part(reading, is_link=True).startswith("rx.t_lat")
        for reading in readings.values()
    )
    candidates = []
    for index, reading in readings.items():
        if target := _target_of_part(reading, is_link=is_link):
            merit = (_shortfall(table, index, reading), index >= len(table.sheet.headers))
            candidates.append((merit, reading.rank, index, target, reading.unit))
    chosen: dict[str, tuple[int, str]] = {}
    for _merit, _rank, index, target, unit in sorted(candidates):
        chosen.setdefault(target, (index, unit))
    # "Début" and "Fin" are edges only as a pair, and "Unit" needs something to measure.
    if not {"lower_edge", "upper_edge"} <= chosen.keys() or "t_freq_assgn" in chosen:
        chosen = {target: at for target, at in chosen.items() if not target.endswith("_edge")}
    if chosen.keys().isdisjoint({"t_freq_assgn", "lower_edge"}):
        chosen.pop("frequency_unit", None)
    guesses = {}
    for target, (index, unit) in chosen.items():
        codes = _by_words(_CELLS.get(target, {}))
        cells = sorted({row[index] for row in table.rows}) if codes else []
        known = tuple((cell, codes[words_of(cell)]) for cell in cells if words_of(cell) in codes)
        guesses[index] = (target, unit, known)
    return guesses
