"""Keep terrain tiles and antenna patterns."""

from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path

from django.conf import settings
from django.db import transaction

from notices.ge06.messages import Message, _
from notices.models import Administration, AntennaPattern, FetchedTile, Tile
from notices.radio.patterns import Pattern, read_pattern
from notices.radio.terrain import Source, Terrain, folder_sources, inspect_upload, sea_source
from notices.radio.terrain.copernicus import CREDIT

from .seen import Rows, hold_to

EDGES = ("south", "west", "north", "east")


def add_tile(administration: Administration, name: str, content: bytes) -> None:
    edges = dict(zip(EDGES, inspect_upload(name, content), strict=True))
    stored = {"content": content, "sha256": sha256(content).hexdigest(), **edges}
    administration.tiles.update_or_create(name__iexact=name, defaults=stored | {"name": name})


def declare_sea(administration: Administration, tile_name: str) -> None:
    edges = dict(zip(EDGES, sea_source(tile_name).bounds, strict=True))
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


def sources_of(administration: Administration) -> tuple[list[Source], list[Message]]:
    """Its own tiles, the operator's, the fetched ones, and open sea where none has data."""
    shared, passed_over = operators_sources()
    own = [_source(tile, tile.name) for tile in administration.tiles.defer("content")]
    fetched = [_source(t, f"{t.name}.tif", CREDIT) for t in FetchedTile.objects.defer("content")]
    return sorted([*own, *shared, *fetched], key=lambda source: source.is_sea), passed_over


def terrain_of(administration: Administration) -> tuple[Terrain, list[Message]]:
    sources, passed_over = sources_of(administration)
    return Terrain(sources), passed_over


def _source(tile: Tile | FetchedTile, file_name: str, credit: str = "") -> Source:
    if tile.is_sea:
        return sea_source(tile.name)
    bounds = tile.south, tile.west, tile.north, tile.east
    key = file_name, tile.sha256
    return Source(file_name, key, bounds, partial(_content, tile), credit=credit)


def _content(tile: Tile | FetchedTile) -> bytes:
    # Not through the instance, which would hold on to the bytes.
    return bytes(type(tile).objects.values_list("content", flat=True).get(pk=tile.pk))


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
