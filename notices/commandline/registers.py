"""The part of `convert` that reads a register as the service does, by a downloaded mapping."""

import sys
from argparse import Namespace
from functools import cache, partial

from notices.ge06 import Finding, Section, check_notice
from notices.ge06.findings import ERROR
from notices.ge06.messages import ExplainedError, _, joined
from notices.radio.advice import advise
from notices.radio.completion import Completion
from notices.radio.gaps import GapFiller
from notices.radio.offers import Advice
from notices.radio.station_finish import Finish
from notices.radio.terrain import Terrain, folder_sources
from notices.sheets.reader import Reading
from notices.sheets.registers.mapping import Mapping
from notices.sheets.registers.mapping_file import mapping_in

from . import common


def read_mapping(name: str) -> Mapping:
    content = common.read_bytes(name)
    try:
        return mapping_in(content)
    except ExplainedError as error:
        raise ExplainedError(
            _("Cannot read %(file)s: %(cause)s", file=name, cause=error.message)
        ) from error


def finish_stations(reading: Reading, mapping: Mapping, options: Namespace) -> None:
    if options.terrain and not options.terrain.is_dir():
        raise ExplainedError(_("%(folder)s is not a folder.", folder=str(options.terrain)))

    @cache
    def terrain() -> Terrain:
        sources, passed_over = folder_sources(options.terrain) if options.terrain else ([], [])
        for message in passed_over:
            print(message, file=sys.stderr)
        return Terrain(sources)

    check = partial(check_notice, administration=options.adm, on=options.on, typed=True)
    filler = GapFiller(check, partial(advise, administration=options.adm), terrain)
    finish = Finish(Completion(mapping.answers, filler), options.adm)
    for row in reading.notices:
        finish.completion.correct(row.notice)
        finish(row.notice, row.supplied, Section("NOTICE"))
        if obstacle := filler.gaps_of(row.notice, check(row.notice), Advice()).obstacle:
            message = joined([obstacle, _("The option is --terrain.")])
            row.findings.append(Finding(ERROR, "terrain", message))
    # In the order in which the service writes them.
    reading.notices.sort(key=lambda row: row.notice.get("t_adm_ref_id"))
