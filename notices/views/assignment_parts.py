"""What the page of an assignment shows."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone

from notices.content.follow_ups import FollowUp
from notices.forms import assignments as forms
from notices.ge06 import CheckedNotice
from notices.models import Consultation, Draft, Entry, Membership, Outcome
from notices.operations import coordination, outcomes
from notices.operations.assignments import assignments_in, chain_of, notices_in
from notices.operations.drafts import checker
from notices.operations.follow_ups import twins_of
from notices.operations.seen import fingerprint
from notices.procedure.coordination import Neighbour
from notices.procedure.deadlines import Deadline, Matter, deadlines_of, open_proposal
from notices.procedure.next_steps import NextStep, next_steps
from notices.procedure.standing import Place, Position, Step

Part = dict[str, Any]


@dataclass
class AssignmentPage:
    member: Membership
    draft: Draft
    #: A form that was not saved. It stands at the top, and not in its usual place.
    refused: forms.StepForm | None = None

    def __post_init__(self) -> None:
        chain = chain_of(self.member, self.draft)
        self.assignment = assignments_in([chain])[chain]
        self.today = timezone.localdate()
        drafts = notices_in([chain, self.draft.chain_key]).filter(is_deleted=False)
        self.begun = list(drafts.editable().defer("document").order_by("pk"))
        entries = (
            Entry.objects.filter(draft__in=drafts, submission__cancelled_at=None)
            .select_related("draft", "submission")
            .defer("submission__content")
            .prefetch_related("reports__author")
        )
        self.entries = {entry.draft_id: entry for entry in entries}

    def context(self) -> Part:
        steps, refused = self.assignment.steps, self.refused
        return {
            "draft": self.draft,
            "seen": fingerprint(coordination.shown_of(self.assignment)),
            "refused": refused,
            "refused_entry": refused and self.entries.get(refused.step.key),
            "begun": self.begun,
            "places": [self._place(*pair) for pair in self.assignment.positions.items()],
            "dates": [
                self._date(due) for due in deadlines_of(self.assignment) if self._is_open(due)
            ],
            "twins": twins_of(self.member, self.draft),
            "proposals": [
                self._proposal(step) for step in steps[::-1] if coordination.was_in_part_a(step)
            ],
            "timeline": [self._notice(step) for step in steps[::-1]],
        }

    def _form(self, kind: type[forms.StepForm], step: Step | None) -> forms.StepForm | None:
        if not (step and self.member.may_draft):
            return None
        is_at_the_top = isinstance(self.refused, kind) and self.refused.step.key == step.key
        return None if is_at_the_top else kind(self.member, step)

    def _entry(self, step: Step | None) -> Entry | None:
        return self.entries[step.key] if step else None

    def _place(self, place: Place, position: Position) -> Part:
        recorded, offers = self._entry(position.recorded), self._offers(position)
        lapsed = next((step for step in position.steps[::-1] if step.lapsed_on), None)
        fitting = [offer for offer in offers if not offer[1].doubt]
        may_lapse, labels = coordination.may_lapse(position), forms.outcome_labels(place)
        return {
            "place": place,
            "standing": position.standing,
            "has_notices": bool(position.steps),
            "recorded": recorded,
            "values": recorded and _main_values(checker(self.member)(recorded.draft.notice)),
            "pending": [(self._entry(step), labels[step.outcome]) for step in position.pending],
            "returned": self._entry(position.returned),
            "ended_by": self._entry(position.ended_by),
            "unsent": [self._unsent(step) for step in position.unsent],
            "fitting": fitting,
            "may_resubmit": any(step.follow_up is FollowUp.RESUBMIT for _start, step in fitting),
            "others": [offer for offer in offers if offer[1].doubt],
            "lapse": self._form(forms.LapseForm, position.leading if may_lapse else None),
            "no_lapse": self.member.may_approve and self._form(forms.NoLapseForm, lapsed),
        }

    def _offers(self, position: Position) -> list[tuple[Step, NextStep]]:
        """Each with the notice to start it from. A returned one may stand beside a recorded one."""
        starts = filter(None, [position.returned, position.leading])
        found = [(start, step) for start in starts for step in next_steps(self.assignment, start)]
        best: dict[str, tuple[Step, NextStep]] = {}
        for offer in sorted(found, key=lambda offer: bool(offer[1].doubt)):
            best.setdefault(offer[1].follow_up, offer)
        return list(best.values())

    def _unsent(self, step: Step) -> Part:
        entry = self.entries[step.key]
        may_cancel = self.member.may_draft and not outcomes.was_sent(entry.submission)
        return {"entry": entry, "form": self._form(forms.SentForm, step), "may_cancel": may_cancel}

    def _is_open(self, due: Deadline) -> bool:
        """As on the page for today, a draft that is begun is a returned notice's follow-up."""
        place = self.entries[due.key].draft.fragment
        is_followed = any(draft.origin_id and draft.fragment == place for draft in self.begun)
        return not (due.matter is Matter.RETURNED and is_followed)

    def _date(self, due: Deadline) -> Part:
        return {
            "due": due,
            "day": None if due.day == date.min else due.day,
            "entry": self.entries[due.key],
            # A matter without a limit is open from its day on, and has no day to miss.
            "is_past": due.near_from != date.min and due.day < self.today,
            "is_near": date.min < due.near_from <= self.today,
        }

    def _proposal(self, step: Step) -> Part:
        position = self.assignment.positions[step.place]
        takes_letter = step.final_letter_on or open_proposal(position) is step
        return {
            "entry": self.entries[step.key],
            "published": step.day_of(Outcome.PUBLISHED),
            "neighbours": [self._neighbour(one) for one in step.neighbours],
            "forms": [
                self._form(forms.AnswerForm, step if step.neighbours else None),
                self._form(forms.NeighboursForm, step),
                self._form(forms.LetterForm, step if takes_letter else None),
            ],
        }

    def _neighbour(self, neighbour: Neighbour) -> Part:
        return {
            "of": neighbour,
            "name": coordination.name_of(neighbour.symbol),
            "answer": Consultation.ANSWERS.get(neighbour.answer),
            "is_past": neighbour.last_day < self.today,
        }

    def _notice(self, step: Step) -> Part:
        entry, labels = self.entries[step.key], forms.outcome_labels(step.place)
        return {
            "step": step,
            "entry": entry,
            "is_withdrawn": step in self.assignment.positions[step.place].withdrawn,
            "reports": [(report, labels[report.outcome]) for report in entry.reports.all()],
            "form": self._form(forms.ReportForm, step),
        }


def _main_values(checked: CheckedNotice) -> Part:
    """As they went into the file, and not as they were typed."""
    if not (root := checked.root):
        return {}
    powers = (antenna.values.get("t_pwr_dbw") for antenna in root.named("ANTENNA"))
    agreed = (section.values.get("t_adm", "") for section in root.named("COORD"))
    return {
        "bandwidth": root.values.get("t_bdwdth_cde"),
        "powers": list(dict.fromkeys(filter(None, powers))),
        "agreements": " ".join(agreed).split(),
    }
