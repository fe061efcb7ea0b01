"""Keep terrain tiles and antenna patterns."""

from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path

from django.conf import settings
from django.db import transaction

from notices.ge06.messages import Message, _
from notices.models import Administration, AntennaPattern, Tile
from notices.radio.patterns import Pattern, read_pattern
from notices.radio.terrain import Source, Terrain, folder_sources, inspect_upload, sea_source

from .seen import Rows, hold_to

_EDGES = ("south", "west", "north", "east")


def add_tile(administration: Administration, name: str, content: bytes) -> None:
    edges = dict(zip(_EDGES, inspect_upload(name, content), strict=True))
    stored = {"content": content, "sha256": sha256(content).hexdigest(), **edges}
    administration.tiles.update_or_create(name__iexact=name, defaults=stored | {"name": name})


def declare_sea(administration: Administration, tile_name: str) -> None:
    edges = dict(zip(_EDGES, sea_source(tile_name).bounds, strict=True))
    administration.tiles.get_or_create(name=tile_name.upper(), defaults=edges)


def version_of(tile: Tile) -> Rows:
    return [(tile.pk, tile.sha256)]


@transaction.atomic
def remove_tile(tile: Tile, seen: str | None) -> None:
    row = Tile.objects.filter(pk=tile.pk)
    refusal = _("Someone replaced %(name)s in the meantime, so it is not removed.", name=tile.name)
    for current in row.select_for_update().defer("content"):
        hold_to(seen, version_of(current), refusal)
    row.delete()


def operators_sources() -> tuple[list[Source], list[Message]]:
    """The files in the operator's folder, and why any were passed over."""
    folder = settings.GE06_TERRAIN_DIR
    return folder_sources(Path(folder)) if folder else ([], [])


def terrain_of(administration: Administration) -> tuple[Terrain, list[Message]]:
    """Its own tiles come first, and open sea only where nothing else has data."""
    tiles, (shared, passed_over) = administration.tiles.defer("content"), operators_sources()
    own = [
        Source(t.name, (t.name, t.sha256), (t.south, t.west, t.north, t.east), partial(_content, t))
        for t in tiles
        if not t.is_sea
    ]
    sea = [sea_source(tile.name) for tile in tiles if tile.is_sea]
    return Terrain([*own, *shared, *sea]), passed_over


def _content(tile: Tile) -> bytes:
    # Not through the instance, which would hold on to the bytes.
    return bytes(Tile.objects.values_list("content", flat=True).get(pk=tile.pk))


def add_pattern(administration: Administration, name: str, content: bytes) -> AntennaPattern:
    read_pattern(content)  # refuses what cannot be read
    return administration.patterns.get_or_create(
        sha256=sha256(content).hexdigest(), defaults={"file_name": name, "content": content}
    )[0]


def remove_pattern(kept: AntennaPattern) -> None:
    kept.delete()


def pattern_in(kept: AntennaPattern) -> Pattern:
    pattern = read_pattern(bytes(kept.content))
    return replace(pattern, name=pattern.name or kept.file_name)


def kept_pattern(administration: Administration, sha256: str) -> Pattern | None:
    kept = administration.patterns.filter(sha256=sha256).first()
    return pattern_in(kept) if kept else None
