"""What registers call their columns, in English, French, Spanish, German and Russian."""

import re
import unicodedata

from notices.ge06.values.radiators import unmarked

from ..columns import column_named
from .linked_sheets import LOOKED_UP, Table

#: A target, its unit, and replacements for its cells.
Guess = tuple[str, str, tuple[tuple[str, str], ...]]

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
    "класс излучения",
    "t_stn_cls": "station class, classe station, clase estacion, funkstellenart, класс станции",
    "t_nat_srv": "nature service, naturaleza servicio, характер службы",
    "t_call_sign": "call sign, callsign, indicatif, indicatif appel, distintivo, "
    "distintivo llamada, rufzeichen, позывной",
    "t_site_name": "site, station name, station, location, nom site, nom station, emplazamiento, "
    "nombre estacion, standort, standortname, название станции, пункт установки, lieu dit, "
    "commune, municipio, ort",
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
    "t_azm_max_e": "azimuth, azimut, acimut, bearing, hauptstrahlrichtung, азимут",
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
    "t_polar": {"H": "horizontale, горизонтальная", "V": "verticale, vertikal, вертикальная"},
}
_RUSSIAN_UNITS = {"гц": "Hz", "кгц": "kHz", "мгц": "MHz", "ггц": "GHz", "вт": "W", "квт": "kW"}
_RUSSIAN_UNITS |= {"дбвт": "dBW", "дбм": "dBm", "дб": "dB", "м": "m", "км": "km"}
_RUSSIAN_UNITS |= {"дби": "dBi", "дбд": "dBd"}
_FILLERS = {"of", "the", "in", "de", "du", "la", "l", "en", "del", "der", "des"}
#: The targets whose headers may carry a mark such as dBi anywhere.
_MARKED = {"t_pwr_dbw", "t_pwr_dens", "t_gain_max", "t_gain_max_horizon"}


def _words(text: str) -> str:
    letters = unicodedata.normalize("NFKD", re.sub(r"\b[dD]['’]", "", text).casefold())
    words = re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    return " ".join(word for word in words if word not in _FILLERS)


def _by_words(names: dict[str, str]) -> dict[str, str]:
    return {_words(name): value for value, listed in names.items() for name in listed.split(",")}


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
    words = _words(header)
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


def guess(table: Table, units: list[str]) -> dict[int, Guess]:
    """A target for each column that suggests one, by index, and no target twice."""
    candidates = []
    for index, header in enumerate(table.headers):
        looked_up = index >= len(table.sheet.headers)
        own = header.partition(LOOKED_UP)[2] if looked_up else header
        if found := _target_and_unit(own, units) or _marked_target(own, units):
            rank, target, unit = found
            blanks = sum(not row[index] for row in table.rows) if rank else 0
            candidates.append((bool(rank), blanks, looked_up, rank, index, target, unit))
    chosen: dict[str, tuple[int, str]] = {}
    for *_merit, index, target, unit in sorted(candidates):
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
        known = tuple((cell, codes[_words(cell)]) for cell in cells if _words(cell) in codes)
        guesses[index] = (target, unit, known)
    return guesses
