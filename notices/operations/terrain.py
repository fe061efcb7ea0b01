"""Say which terrain tiles are missing, and fetch them for the whole site."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from urllib.parse import urlsplit

from django.conf import settings

from notices.ge06.messages import ExplainedError, Message, _, joined
from notices.ge06.progress import Progress
from notices.models import FetchedTile, Membership
from notices.models.drafts import DraftQuerySet
from notices.radio.terrain import copernicus
from notices.radio.terrain.squares import Position, uncovered_squares

from . import library

#: One click stops at any of these, so that other jobs get their turn.
MOST_TILES, MOST_SECONDS, MOST_FAULTS = 200, 1800, 3


@dataclass(frozen=True)
class MissingTiles:
    """False if nothing is missing."""

    #: Such as N43E003.
    names: list[str]
    #: An estimate, because the source is not asked before the click.
    megabytes: int
    #: Empty if fetching is switched off.
    host: str
    can_fetch: bool

    def __bool__(self) -> bool:
        return bool(self.names)


def source_host() -> str:
    return urlsplit(settings.GE06_TERRAIN_SOURCE or "").hostname or ""


def sites_of(drafts: DraftQuerySet) -> Iterable[Position]:
    # A typical station has no site, and so no heights.
    sited = drafts.exclude(notice_type="G14").order_by().values_list("latitude", "longitude")
    return [(north, east) for north, east in sited if north is not None and east is not None]


def missing_tiles(member: Membership, positions: Iterable[Position]) -> MissingTiles:
    """For sites given as latitude and longitude, in degrees."""
    covered = [source.bounds for source in library.sources_of(member.administration)[0]]
    kept = set(FetchedTile.objects.values_list("name", flat=True))
    names = [name for name in uncovered_squares(positions, covered) if name not in kept]
    megabytes = math.ceil(sum(map(copernicus.estimated_bytes, names)) / 10**6)
    host = source_host()
    return MissingTiles(names, megabytes, host, can_fetch=bool(host) and member.may_draft)


def fetch_tiles(names: list[str], progress: Progress) -> Message:
    """Each tile is kept once it is whole and checked, so a second call need only do the rest."""
    deadline, listed = time.monotonic() + MOST_SECONDS, _listed_tiles(progress)
    turn = names[:MOST_TILES]
    done: list[str] = []
    faults: list[Message] = []

    def report(before: int, share: float) -> None:
        progress((before + share) / len(turn))

    for number, name in enumerate(turn):
        if len(faults) >= MOST_FAULTS or time.monotonic() > deadline:
            break
        report(number, 0)
        try:
            _fetch(name, partial(report, number), is_listed=name in listed)
            done.append(name)
        except ExplainedError as fault:
            faults.append(_("%(name)s is not fetched. %(cause)s", name=name, cause=fault.message))
    sea = [name for name in done if name not in listed]
    count = len(done) - len(sea)
    lines = [_("Terrain tiles fetched from %(host)s: %(count)s.", host=source_host(), count=count)]
    if sea:
        lines.append(_("Open sea, by the source's list: %(names)s.", names=", ".join(sea)))
    if left := len(names) - len(done):
        causes = faults or [_("One fetch has limits of size and time.")]
        again = _("Still missing: %(count)s. Fetch again to get the rest.", count=left)
        raise ExplainedError(joined([*causes, *lines, again]))
    return joined(lines)


def _listed_tiles(progress: Progress) -> set[str]:
    if not source_host():
        raise ExplainedError(_("The operator has switched off the fetching of terrain."))
    try:
        return copernicus.listed_tiles(settings.GE06_TERRAIN_SOURCE, lambda _share: progress(0))
    except ExplainedError as fault:
        problem = _(
            "The list of tiles is not fetched from %(host)s. %(cause)s",
            host=source_host(),
            cause=fault.message,
        )
        raise ExplainedError(problem) from fault


def _fetch(name: str, progress: Progress, *, is_listed: bool) -> None:
    if FetchedTile.objects.filter(name=name).exists():
        return  # someone else was quicker
    if is_listed:
        bounds, content = copernicus.fetched_tile(settings.GE06_TERRAIN_SOURCE, name, progress)
    else:
        bounds, content = copernicus.sea_bounds(name), b""
    keep_fetched(name, source_host(), bounds, content)


def keep_fetched(name: str, host: str, bounds: tuple[float, ...], content: bytes) -> None:
    """Of two who fetch a tile at once, the first keeps it."""
    edges = dict(zip(library.EDGES, bounds, strict=True))
    digest = sha256(content).hexdigest() if content else ""
    stored = {"host": host, "content": content, "sha256": digest, **edges}
    FetchedTile.objects.get_or_create(name=name, defaults=stored)
