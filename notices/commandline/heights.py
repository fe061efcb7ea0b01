"""Work out a site's altitude and its 36 effective antenna heights from terrain."""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from notices.ge06 import Section
from notices.ge06.messages import ExplainedError, _
from notices.ge06.rulebook import KNOWN_ITEMS, KNOWN_SECTIONS
from notices.ge06.values.coordinates import degrees_of
from notices.ge06.writer import section_lines
from notices.radio.terrain import Terrain, folder_sources

from . import common


def add_arguments(parser: ArgumentParser) -> None:
    # argparse would take -2,5 or -2°30' for an option, and has no public switch for that.
    parser._negative_number_matcher = re.compile(r"-[0-9]")
    for option, key, metavar, required, explanation in [
        ("--lat", "t_lat", "LAT", True, _("such as 55.5, 55°30'N or +553000")),
        ("--long", "t_long", "LONG", True, _("such as -2.5, 2°30'W or -0023000")),
        ("--height", "t_hgt_agl", "METRES", True, _("of the antenna above ground")),
        ("--site-alt", "t_site_alt", "METRES", False, _("of the ground (default: the terrain's)")),
    ]:
        parser.add_argument(
            option,
            type=common.option_of(KNOWN_ITEMS[key].kind),
            required=required,
            metavar=metavar,
            help=str(explanation),
        )
    parser.add_argument(
        "--terrain",
        type=Path,
        required=True,
        metavar="DIR",
        help=str(_("a folder of SRTM tiles or GeoTIFF files")),
    )
    parser.add_argument("--format", choices=["text", "json"], default="text")


def run(options: Namespace) -> int:
    if not options.terrain.is_dir():
        raise ExplainedError(_("%(folder)s is not a folder.", folder=str(options.terrain)))
    sources, passed_over = folder_sources(options.terrain)
    for message in passed_over:
        print(message, file=sys.stderr)
    profile = Terrain(sources).profile(degrees_of(options.lat), degrees_of(options.long))
    for message in profile.notes:
        print(message, file=sys.stderr)
    site_alt = profile.ground if options.site_alt is None else int(options.site_alt)
    if site_alt is None:
        raise ExplainedError(
            _("The terrain has no data at the site itself. Give its altitude with --site-alt.")
        )
    heights = profile.heights(site_alt, int(options.height))
    if options.format == "json":
        print(json.dumps({"site_alt": site_alt, "heights": heights}))
    else:
        print(*_section(heights), sep="\n")
    summary = _(
        "Site altitude %(altitude)s m, maximum effective height %(maximum)s m, "
        "samples without data %(skipped)s. Terrain: %(files)s",
        altitude=site_alt,
        maximum=max(heights),
        skipped=profile.skipped,
        files=", ".join(profile.names),
    )
    print(summary, file=sys.stderr)
    return common.NO_ERROR


def _section(heights: list[int]) -> list[str]:
    spec = KNOWN_SECTIONS["ANT_HGT"]
    values = {item.key: f"{height:+}" for item, height in zip(spec.items, heights, strict=True)}
    return section_lines(Section(spec.key, values), spec)
