"""Made-up registers of four shapes. All sites lie within 15 km of no other tile than N43E003."""

import csv
import io
from random import Random

from openpyxl import Workbook

STREETS = [
    "AV DE LA FONTAINE",
    "RUE DES OLIVIERS",
    "BD DU COMMANDANT DE LA GARRIGUE",
    "CHEMIN DU MAS",
]
BLOCKS = [(801, 842), (811, 852), (791, 832)]


def _place(random):
    return round(random.uniform(43.52, 43.75), 5), round(random.uniform(3.3, 3.75), 5)


def _csv(rows, encoding="utf-8", delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def masts(count):
    random = Random(count and 1)
    return [
        {
            "mast": 30_000 + number,
            "station": 100_000 + 7 * number,
            "place": _place(random),
            "address": f"{number + 1} {STREETS[number % 4]} RÉSIDENCE LES PINS"[
                : 20 + number % 3 * 15
            ],
            "block": BLOCKS[number % 3],
            "sectors": [(azimuth + number % 40, 20 + number % 9) for azimuth in (20, 140, 260)],
        }
        for number in range(count)
    ]


def french_workbook(stations, *, other_bands=True):
    """Three linked sheets, a row for each antenna and band, band edges, and no powers."""
    book = Workbook(write_only=True)
    supports, antennas = book.create_sheet("Supports"), book.create_sheet("Antennes|Bandes")
    dates = book.create_sheet("Dates")
    supports.append(["Numéro de support", "Longitude", "Latitude", "Adresse", "Commune"])
    dates.append(["Numéro de station", "Date d'accord"])
    antennas.append(
        [
            *(
                "Numéro de support",
                "Numéro de station",
                "Numéro d'antenne",
                "Directivité",
                "Azimut",
            ),
            *("Hauteur/sol", "Système", "Début", "Fin", "Unité"),
        ]
    )
    for one in stations:
        supports.append([one["mast"], *one["place"][::-1], one["address"], "VILLENEUVE"])
        dates.append([one["station"], "16/11/2012"])
        bands = [("LTE 800", low, low + 10) for low in one["block"]]
        bands += [("GSM 900", 935, 945)] * other_bands
        for number, (azimuth, height) in enumerate(one["sectors"]):
            start = [one["mast"], one["station"], one["station"] * 10 + number]
            for band in bands:
                antennas.append([*start, "Directif", azimuth, height, *band, "MHz"])
    if other_bands:
        first = [stations[0]["mast"], stations[0]["station"], 1]
        antennas.append([*first, "Non Directif", 0, 80, "RDF DVB-T", 470, 790, "MHz"])
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def one_row_per_site():
    random = Random(2)
    header = ["Site ID", "Site name", "Lat", "Lon", "Centre frequency (MHz)", "Bandwidth (MHz)"]
    header += [
        "Antenna height (m)",
        "Azimuth 1",
        "Azimuth 2",
        "Azimuth 3",
        "EIRP (dBm)",
        "Gain (dBi)",
    ]
    rows = [
        [
            f"S{n:03}",
            f"Hill {n}",
            *_place(random),
            816,
            10,
            25 + n,
            10,
            130,
            250 if n else "",
            60,
            17,
        ]
        for n in range(5)
    ]
    return _csv([header, *rows])


def fixed_links():
    random = Random(3)
    header = ["Link ID", "Site A", "Latitude A", "Longitude A", "Antenna height A (m)", "Site B"]
    header += ["Latitude B", "Longitude B", "Antenna height B (m)", "Frequency A (MHz)"]
    header += ["Frequency B (MHz)", "Bandwidth (kHz)", "Emission", "ERP (dBW)", "Gain (dBd)"]
    header += ["Polarisation", "In use"]
    rows = [
        [
            *(f"L-{n}", f"NORTH {n}", *_place(random), 30, f"SOUTH {n}", *_place(random), 18),
            *(823 + 2 * n, 853 + 2 * n, 1750, "G7W", 19, 16, "Horizontal", "2024-05-01"),
        ]
        for n in range(4)
    ]
    return _csv([header, *rows])


def cyrillic_private_radio():
    random = Random(4)
    header = ["Номер", "Название станции", "Широта", "Долгота", "Частота, МГц"]
    header += ["Ширина полосы, кГц", "Класс излучения", "Высота антенны, м", "ЭИМ, Вт"]
    header += ["Направленность", "Поляризация"]
    names = ["Водозабор", "Щёлково-2", "Подстанция Южная", "Депо"]
    rows = [
        [
            *(f"P{n}", name, *(str(degrees).replace(".", ",") for degrees in _place(random))),
            *(f"20{n},0125", "12,5", "F3E", 24, 25, "ненаправленная", "вертикальная"),
        ]
        for n, name in enumerate(names)
    ]
    return _csv([header, *rows], "cp1251", ";")
