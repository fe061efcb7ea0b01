"""A save: one person's batch of edits, for a notice that others may have changed meanwhile.

Each edit says what it replaces, so edits of different items never disturb each other.

>>> notice = Section("NOTICE", {"t_site_name": "THEIRS"})
>>> merge(notice, [Edit("t_site_name", "OLD", "MINE"), Edit("t_lat", "", "46.5")])
[Conflict(edit=Edit(path='t_site_name', was='OLD', now='MINE'), theirs='THEIRS')]
>>> notice.values
{'t_site_name': 'THEIRS', 't_lat': '46.5'}
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from notices.ge06 import Section, limits
from notices.ge06.messages import ExplainedError, Message, _
from notices.ge06.notice import SINGLE_SECTIONS, join_path, split_path

from . import antennas
from .labels import label_of
from .shape import add_section, discard, specs_at


class Edit(NamedTuple):
    path: str
    was: str
    now: str


class Conflict(NamedTuple):
    edit: Edit
    #: None when the section that held the item was removed.
    theirs: str | None


@dataclass
class Batch:
    #: The version that the person was looking at.
    version: int
    edits: list[Edit] = field(default_factory=list)
    #: The button that was pressed, and the path or the offer that it is about.
    verb: str = ""
    path: str = ""
    #: Names the open page, which numbers its batches. Empty for a form without JavaScript.
    page: str = ""
    number: int = 0
    #: The version on show when the button was pressed, if it then had to wait for an answer.
    pressed_at: int = 0


@dataclass
class Answer:
    conflicts: list[Conflict] = field(default_factory=list)
    #: Why the button did nothing. The typing that came with it is still saved.
    refusal: Message | None = None
    #: The path of a section that was added.
    added: str = ""
    #: The path of a section that was removed, and can be brought back.
    removed: str = ""
    #: Where values that were worked out come from.
    origin: Message | None = None


def apply(
    batch: Batch, notice: Section, *, seen: Section, earlier: Iterable[Section], version: int
) -> Answer:
    """Change the notice into its `version`. `earlier` are its versions so far, newest first."""
    before, shown = notice.copy(), seen
    if batch.verb == "mine" and removed_section(notice, batch.path):
        _bring_back(notice, batch.path, earlier)
        if removed_section(seen, batch.path):
            shown = notice
    answer = Answer(merge(notice, _decided(batch, shown)))
    if batch.verb in {"remove", "share"}:
        merge(seen, batch.edits)
    try:
        match batch.verb:
            case "add" | "copy":
                answer.added = _add(notice, batch.path, version, copies=batch.verb == "copy")
            case "remove":
                answer.removed = _remove(notice, batch.path, seen)
            case "back":
                _bring_back(notice, join_path(batch.path, "anything"), earlier)
            case "share":
                text, paths = seen.get(batch.path), antennas.counterparts(seen, batch.path)
                answer.conflicts += merge(notice, (Edit(p, seen.get(p), text) for p in paths))
    except ExplainedError as refusal:
        answer.refusal = refusal.message
    antennas.centre_circles(notice, before, {edit.path for edit in batch.edits})
    return answer


def merge(notice: Section, edits: Iterable[Edit]) -> list[Conflict]:
    conflicts = []
    for edit in edits:
        current = notice.get(edit.path)
        if edit.now in {current, edit.was}:
            continue
        if removed_section(notice, edit.path):
            conflicts.append(Conflict(edit, None))
        elif current == edit.was:
            notice.set(edit.path, edit.now)
        else:
            conflicts.append(Conflict(edit, current))
    return conflicts


def removed_section(notice: Section, path: str) -> str:
    """The path of the outermost repeated section that an item lacks; "" if it lacks none."""
    walked = ""
    for step in path.split(".")[:-1]:
        walked = join_path(walked, step)
        if step not in SINGLE_SECTIONS and notice.find(walked) is None:
            return walked
    return ""


def _decided(batch: Batch, shown: Section) -> Iterator[Edit]:
    """The edits, once the choice between mine and theirs is carried out."""
    for edit in batch.edits:
        if edit.path != batch.path or batch.verb not in {"mine", "theirs"}:
            yield edit
        elif batch.verb == "mine":
            # It replaces the value that was shown as theirs, and none that came after.
            if removed_section(shown, edit.path):
                yield edit  # a colleague has brought its section back since
            elif shown.get(edit.path) != edit.now:
                yield edit._replace(was=shown.get(edit.path))


def _bring_back(notice: Section, path: str, earlier: Iterable[Section]) -> None:
    """Each section returns to its old place, since only the first antenna has heights."""
    versions = iter(earlier)
    while gone := removed_section(notice, path):
        old = next((version for version in versions if version.find(gone)), Section("NOTICE"))
        parent_path, step = split_path(gone)
        parent, old_parent = notice.find(parent_path), old.find(parent_path)
        if parent is None or old_parent is None or old.find(gone) is None:
            return
        steps = [child.step for child in old_parent.children]
        before = steps[: steps.index(step)]
        places = [at for at, child in enumerate(parent.children, 1) if child.step in before]
        parent.children.insert(max(places, default=0), old_parent.children[len(before)])


def _add(notice: Section, path: str, version: int, *, copies: bool) -> str:
    parent_path, name = split_path(path)
    parent, specs = notice.find(parent_path), specs_at(path)
    if parent is None or not (name and specs) or name in SINGLE_SECTIONS or "-" in name:
        return ""
    if len(parent.named(name)) >= (most := max(spec.most for spec in specs)):
        raise ExplainedError(
            _("%(label)s: there can be at most %(most)s.", label=specs[0].label, most=most)
        )
    if len(list(notice.walk())) > limits.SECTIONS_PER_NOTICE:
        raise ExplainedError(limits.too_many_sections())
    siblings, added = parent.named(name), add_section(parent, name, version)
    if copies and name == "ANTENNA" and siblings:
        antennas.copy_into(added, siblings[-1])
    elif copies and siblings and "t_geo_type" in siblings[-1].values:
        added.values["t_geo_type"] = siblings[-1].values["t_geo_type"]
    return join_path(parent_path, added.step)


def _remove(notice: Section, path: str, seen: Section) -> str:
    present = (notice.find(path), notice.get(path))
    if any(present) and present != (seen.find(path), seen.get(path)):
        raise ExplainedError(
            _(
                "%(label)s was not removed, because a colleague has just changed it.",
                label=label_of(notice, path),
            )
        )
    discard(notice, path)
    return path if present[0] and split_path(path)[1] not in SINGLE_SECTIONS else ""
