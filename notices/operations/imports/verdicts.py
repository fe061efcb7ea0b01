"""Decide for each arriving notice whether it is new, or which draft it is about."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from hashlib import blake2b
from itertools import islice
from typing import Any

from django.db.models import F, Q

from notices.content.document import document_of
from notices.content.follow_ups import FollowUp
from notices.content.overlay import overlaid
from notices.content.shape import furnish
from notices.content.summary import Summary, summary_of
from notices.ge06 import Section
from notices.ge06.findings import WARNING
from notices.ge06.messages import Message, _, joined
from notices.models import Draft, Membership
from notices.models.imports import Remark, Verdict

from ..drafts import checker
from ..plumbing import sql
from .arrivals import Arrival
from .editions import Standing, standings_in

#: Where more drafts than this look alike, the comparison of their contents stops.
_COMPARED = 20


class Matcher:
    def __init__(
        self,
        member: Membership,
        references: Iterator[str],
        *,
        was_sent: bool,
        followed: set[str] | None = None,
    ) -> None:
        """`references` are proposed for new notices that have none.

        `followed` is given for a spreadsheet. Its ADDs stand for their assignments as they are
        today, except those with these references.
        """
        self.followed = followed
        self._standings: dict[tuple[int, str], Standing] = {}
        self.member, self.references, self.was_sent = member, references, was_sent
        self.check = checker(member)
        self._claimed: set[int] = set()

    def rows(self, arrivals: list[Arrival]) -> Iterator[dict[str, Any]]:
        """The columns of an `ImportRow` for each."""
        summaries = [summary_of(arrival.notice, arrival.checked) for arrival in arrivals]
        digests = [
            "" if summary["reference"] else _digest(arrival.notice)
            for arrival, summary in zip(arrivals, summaries, strict=True)
        ]
        alike = self._alike(summaries, digests)
        if self.followed is not None:
            exported = {draft for some in alike.values() for draft in some if draft.is_frozen}
            self._standings = {}
            for chains in sql.batches({draft.chain_key for draft in exported}, 250):
                self._standings |= standings_in(self.member, set(chains), exported)
        for arrival, summary, digest in zip(arrivals, summaries, digests, strict=True):
            notice = arrival.notice
            verdict, draft = self._judge(arrival, summary, digest, alike)
            if verdict is Verdict.NEW and digest:
                self._propose_reference(arrival)
            if verdict is Verdict.NEW and arrival.finish:
                self._become(arrival, notice.copy(), Section("NOTICE"))
            if arrival.notice is not notice:
                summary = summary_of(arrival.notice, arrival.checked)  # noqa: PLW2901
            if draft:
                self._claimed.add(draft.pk)
            yield summary | {
                "document": sql.Json.of(document_of(arrival.notice)),
                "place": arrival.place.to_json(),
                "verdict": verdict.value,
                "findings": [remark.to_json() for remark in arrival.remarks],
                "digest": digest,
                "origin": joined(arrival.origins).to_json() if arrival.origins else None,
                "twin_of": arrival.twin_of[:40],
                "draft": draft.pk if draft else None,
                "version": draft.version if draft else None,
            }

    def _alike(self, summaries: list[Summary], digests: list[str]) -> dict[str, list[Draft]]:
        """The drafts that may be meant, by each mark that they could be recognised by."""
        unnamed = [summary for summary in summaries if not summary["reference"]]
        wanted = Q(reference__in={summary["reference"] for summary in summaries} - {""})
        if unnamed:
            wanted |= Q(identity__in={summary["identity"] for summary in unnamed} - {""})
            wanted |= Q(reference="", search_text__in={s["search_text"] for s in unnamed})
            wanted |= Q(source__digest__in=set(digests) - {""})
        drafts = self.member.drafts.filter(wanted)
        alike = defaultdict(list)
        for draft in drafts.annotate(digest=F("source__digest")).order_by("pk"):
            for column in ("reference", "identity", "search_text", "digest"):
                alike[f"{column} {getattr(draft, column)}"].append(draft)
        return alike

    def _judge(
        self, arrival: Arrival, summary: Summary, digest: str, alike: dict[str, list[Draft]]
    ) -> tuple[Verdict, Draft | None]:
        def drafts(column: str, value: str) -> list[Draft]:
            fitting = (
                draft
                for draft in alike.get(f"{column} {value}", ())
                if draft.pk not in self._claimed
                and _agree(summary["provision"], draft.provision)
                and _agree(summary["action"], draft.action)
            )
            return list(islice(fitting, _COMPARED))

        if arrival.is_skipped:
            return Verdict.SKIPPED, None
        if digest and (earlier := drafts("digest", digest)):
            if self._says_nothing_new(arrival, earlier[0]):
                if edition := self._judge_edition(arrival, summary, earlier[:1]):
                    return edition
                arrival.remarks = []
                return Verdict.UNCHANGED, earlier[0]
            reason = _("It was imported before. Its draft has changed since, and stays as it is.")
            return _skip(arrival, earlier[0], reason)
        column = next((c for c in ("reference", "identity") if summary[c]), "search_text")
        candidates = drafts(column, summary[column])
        if column != "search_text" and (
            edition := self._judge_edition(arrival, summary, candidates)
        ):
            return edition
        if same := next((d for d in candidates if self._says_nothing_new(arrival, d)), None):
            arrival.remarks = []
            if not (self.was_sent and not same.is_frozen):
                return Verdict.UNCHANGED, same
        if column == "search_text" or not candidates:
            return Verdict.NEW, None
        return self._judge_change(arrival, candidates)

    def _judge_edition(
        self, arrival: Arrival, summary: Summary, candidates: list[Draft]
    ) -> tuple[Verdict, Draft] | None:
        """For a row whose ADD was exported, and whose assignment still stands."""
        adds = [draft for draft in candidates if draft.action == "ADD"]
        if self.followed is None or not adds or not all(draft.is_frozen for draft in adds):
            return None
        standing = self._standings.get((adds[-1].chain_key, adds[-1].fragment))
        if standing is None or (summary["reference"] or adds[-1].reference) in self.followed:
            return None
        self._claimed.update(draft.pk for draft in adds)
        newest, station = standing.newest, _station_alone(arrival)
        begun = [draft for draft in standing.begun if draft.action == "MODIFY"]
        if same := next((d for d in [*begun, newest] if self._says_nothing_new(station, d)), None):
            differing = _("A MODIFY with other values is begun. It stays as it is.")
            arrival.remarks = [Remark(WARNING, differing)] if begun and same is newest else []
            return Verdict.UNCHANGED, same
        if standing.is_being_removed:
            return _skip(arrival, newest, _("It has changed, but a SUPPRESS of it is under way."))
        if len(begun) > 1:
            return _skip(arrival, newest, _("Several MODIFY drafts are begun. Keep only one."))
        arrival.notice, arrival.covers = station.notice, station.covers
        if begun:
            self._overlay(arrival, begun[0])
            return Verdict.UPDATE, begun[0]
        modify, notes, doubts = standing.next_notice(self.member, FollowUp.MODIFY)
        version = newest.version + 1  # so that a new section is not named like one that it has
        self._become(
            arrival, overlaid(modify, station.notice, station.covers, version), modify, version
        )
        arrival.origins = [joined([*notes, *arrival.origins], ". ")]
        arrival.remarks = [*doubts, *arrival.remarks]
        return Verdict.SKIPPED, newest

    def _says_nothing_new(self, arrival: Arrival, draft: Draft) -> bool:
        notice = draft.notice
        merged = overlaid(notice, arrival.notice, arrival.covers, draft.version + 1)
        if merged.flattened() == notice.flattened():
            return True
        # A file lacks what its draft keeps hidden, and spells out what the draft works out.
        old, new = self.check(notice), arrival.checked
        return bool(
            old.root
            and new.root
            and not any(finding.is_error for finding in [*old.findings, *new.findings])
            and arrival.notice.flattened().keys() <= new.root.clean().flattened().keys()
            and old.root.clean() == new.root.clean()
        )

    def _judge_change(self, arrival: Arrival, drafts: list[Draft]) -> tuple[Verdict, Draft | None]:
        editable = [draft for draft in drafts if not draft.is_frozen]
        if editable and self.was_sent:
            return _skip(
                arrival,
                drafts[-1],
                _("A draft of it exists. Delete that, if this is the one that was sent."),
            )
        if len(editable) > 1:
            return _skip(
                arrival,
                drafts[-1],
                _("Several drafts could be meant. Give each its own reference."),
            )
        if editable:
            self._overlay(arrival, editable[0])
            return Verdict.UPDATE, editable[0]
        if drafts[0].action == "ADD" and not self.was_sent:
            self._overlay(arrival, drafts[-1])  # so that the preview can show what differs
            return _skip(
                arrival,
                drafts[-1],
                _("It differs from the exported notice, which is never altered."),
            )
        return Verdict.NEW, None

    def _propose_reference(self, arrival: Arrival) -> None:
        if arrival.notice.get("t_action").upper() in {"", "ADD"} and (
            reference := next(self.references, "")
        ):
            notice = arrival.notice.copy()
            notice.set("t_adm_ref_id", reference)
            self._become(arrival, notice)
            message = _("It has no reference, and gets %(reference)s.", reference=reference)
            arrival.remarks.insert(0, Remark(WARNING, message))

    def _overlay(self, arrival: Arrival, draft: Draft) -> None:
        merged = overlaid(draft.notice, arrival.notice, arrival.covers, draft.version + 1)
        self._become(arrival, merged, draft.notice, draft.version + 1)

    def _become(
        self, arrival: Arrival, notice: Section, stood: Section | None = None, version: int = 1
    ) -> None:
        """Change its notice, and drop the remarks about what that has mended."""
        before = {finding.message for finding in arrival.checked.findings}
        if arrival.finish and stood:
            furnish(notice, self.check, version)
            arrival.origins = arrival.finish(notice, stood)
        arrival.notice, arrival.checked = notice, furnish(notice, self.check, version)
        after = {finding.message: finding for finding in arrival.checked.findings}
        mended = before - after.keys()
        arrival.remarks = [r for r in arrival.remarks if not _quotes(r.message, mended)]
        arrival.remarks += [
            Remark(finding.severity, message)
            for message, finding in after.items()
            if message not in before
        ]
        if arrival.finish:
            # What a station merely lacks is asked for in the next step, for all at once.
            lacking = {message for message, finding in after.items() if finding.code == "required"}
            arrival.remarks = [r for r in arrival.remarks if not _quotes(r.message, lacking)]


def _skip(arrival: Arrival, draft: Draft, reason: Message) -> tuple[Verdict, Draft]:
    arrival.remarks, arrival.origins = [Remark(WARNING, reason)], []
    return Verdict.SKIPPED, draft


def _station_alone(arrival: Arrival) -> Arrival:
    """Without what tells one notice of an assignment from the next."""

    def is_of_station(key: str) -> bool:
        return key not in {"t_action", "t_adm_ref_id"} and not key.startswith("t_trg_")

    notice, covers = arrival.notice, arrival.covers
    values = {key: text for key, text in notice.values.items() if is_of_station(key)}
    return replace(
        arrival,
        notice=Section(notice.name, values, notice.children),
        covers=lambda path: is_of_station(path) and covers(path),
    )


def _agree(one: str, other: str) -> bool:
    """What is missing or wrong on one side tells nothing apart."""
    return one == other or not (one and other)


def _quotes(message: Message, others: set[Message]) -> bool:
    return message in others or any(part in others for _name, part in message.values)


def _digest(notice: Section) -> str:
    text = json.dumps(notice.flattened(), sort_keys=True)
    return blake2b(text.encode(), digest_size=16).hexdigest()
