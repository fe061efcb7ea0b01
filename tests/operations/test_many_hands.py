"""Several people work on the same drafts, from stale pages and over a bad network.

The model keeps its own record of each draft. Every change in the database must be one that
somebody asked for while they saw what it replaced.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from random import Random

from django.db import transaction
from hypothesis import Phase, note, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from notices.content.edits import Batch, Edit
from notices.ge06 import read_file
from notices.ge06.messages import ExplainedError, Message
from notices.models import Administration, Draft, Revision, Role
from notices.operations import bulk_changes, workflow
from notices.operations.follow_ups import attach_commitment
from notices.operations.imports import confirmation
from notices.operations.seen import fingerprint
from tests.helpers import change, example, example_bytes, export, fresh, previewed, saved
from tests.operations.editor_page import EditorPage
from tests.strategies import SEEDED

SITE, REMARKS, REFERENCE = "t_site_name", "t_remarks", "t_adm_ref_id"
CELLS = [f"t_attn@azm{azimuth:03}" for azimuth in range(0, 50, 10)]
#: What people do, and how often.
DEEDS = {
    "type": 10, "paste": 4, "add": 2, "remove": 4, "settle": 10, "send": 10, "send_late": 3,
    "reload": 2, "change_in_bulk": 2, "preview": 3, "confirm": 5, "undo": 3, "attach": 1,
    "approve": 8, "send_back": 1, "export": 4,
}  # fmt: skip
MILESTONES = {
    "conflict", "mine", "theirs", "added", "removed", "brought back", "repeated", "bulk change",
    "bulk change overtaken", "imported", "import refused", "undone", "undo refused",
    "author refused", "stale approval refused", "exported", "export refused",
}  # fmt: skip


@dataclass
class Record:
    values: dict
    #: Who changed it since its last approval.
    authors: set
    attachments: int = 0
    #: What its approver saw, and who its authors were until then.
    approved: tuple = ()
    approved_authors: set = field(default_factory=set)
    #: All values that each path has had, which a section may come back with.
    held: dict = field(default_factory=dict)
    is_exported: bool = False


def values_of(draft):
    return draft.notice.flattened()


def differences(before, after):
    return {path for path in before | after if before.get(path) != after.get(path)}


def wishes_of(request):
    """By path, the value that the sender saw and the one that they want."""
    shown, wishes = values_of(request.shown), {}
    for path, typed in request.edits.items():
        grid, _dot, cell = path.rpartition(".")
        if "\t" in typed.now:
            for key, text in zip(CELLS[CELLS.index(cell) :], typed.now.split("\t"), strict=False):
                wishes[f"{grid}.{key}"] = (shown.get(f"{grid}.{key}", ""), text)
        wishes[path] = (typed.was, typed.now.split("\t")[0])
    verb, _colon, path = request.command.partition(":")
    if verb == "theirs":
        wishes.pop(path, None)
    elif verb == "mine" and path in wishes:
        wishes[path] = (shown.get(path, ""), wishes[path][1])
    return wishes


class Office(RuleBasedStateMachine):
    def __init__(self, members, reached):
        super().__init__()
        # The reviewer writes nothing, so that somebody is always free to approve.
        self.reviewer, *self.members = members
        self.reached, self.numbers = reached, count(1)
        self.records, self.requests, self.served = {}, [], set()
        self.previews, self.imports = [], []
        self.transaction = transaction.atomic()
        self.transaction.__enter__()

    def teardown(self):
        transaction.set_rollback(True)
        self.transaction.__exit__(None, None, None)

    @initialize(seed=st.integers(0, 2**32))
    def open_pages(self, seed):
        self.random = Random(seed)
        self.start_draft()
        self.pages = [self.open(member) for member in self.members]

    # One rule with weights: given a rule each, hypothesis seldom gets as far as an export.
    @rule()
    def someone_acts(self):
        page = self.random.choice(self.pages)
        (deed,) = self.random.choices(list(DEEDS), DEEDS.values())
        note(f"{page.member.user.name}: {deed}")
        getattr(self, deed)(page)

    @invariant()
    def the_drafts_hold_what_was_accounted_for(self):
        stored = {d.pk: (values_of(d), d.is_frozen) for d in self.members[0].drafts}
        assert stored == {pk: (r.values, r.is_exported) for pk, r in self.records.items()}

    def start_draft(self):
        author = self.random.choice(self.members)
        self.draft = example(author, "G12", t_adm_ref_id=self.word())
        self.records[self.draft.pk] = Record(values_of(self.draft), {author})

    def open(self, member):
        return EditorPage(self.word(), member, fresh(self.draft))

    def look(self, page):
        return page.draft if self.random.random() < 0.3 else fresh(self.draft)

    def word(self):
        return f"W{next(self.numbers)}"

    def decibels(self):
        return f"{10 + next(self.numbers) % 300 / 10:.1f}"

    def section(self, page, *names):
        walk = page.draft.notice.walk()
        return self.random.choice([path for path, section in walk if section.name in names])

    def account(self, member, pk, values):
        record = self.records[pk]
        if values != record.values:
            assert not record.is_exported
            record.values = values
            record.authors.add(member)

    def reload(self, page):
        self.pages[self.pages.index(page)] = self.open(page.member)

    def type(self, page):
        antenna = self.section(page, "ANTENNA")
        path = self.random.choice([SITE, SITE, REMARKS, f"{antenna}.t_gain_max"])
        text = self.decibels() if "." in path else self.word()
        if path in page.pending and self.random.random() < 0.3:
            text = page.draft.notice.get(path)  # the old value is typed back
        page.type(path, text)
        self.send(page)

    def paste(self, page):
        path = f"{self.section(page, 'ANTENNA')}.ANT_DIAGR_V.{self.random.choice(CELLS[:3])}"
        page.type(path, "\t".join(self.decibels() for _cell in range(3)))
        self.send(page)

    def add(self, page):
        station = f"{self.section(page, 'ANTENNA')}.RX_STATION"
        self.press(page, f"add:{self.random.choice(['ANTENNA', station])}")

    def remove(self, page):
        walk = page.draft.notice.walk()
        paths = [path for path, s in walk if s.name in {"ANTENNA", "RX_STATION"}]
        # Mostly the newest, so that the notice is often complete again.
        if added := [path for path in paths if "-v" in path] or paths[: self.random.randint(0, 1)]:
            self.press(page, f"remove:{self.random.choice([*added, *added, paths[0]])}")

    def settle(self, _page):
        for page in (page for page in self.pages if page.conflicts):
            verb = self.random.choice(["mine", "theirs"])
            if self.random.random() < 0.6:
                self.press(page, f"{verb}:{self.random.choice(page.conflicts)}")

    def press(self, page, command):
        page.commands.append(command)
        self.send(page)

    def send(self, page):
        request = page.request()
        self.requests.append(request)
        fate = self.random.choices(["answered", "answer lost", "request lost"], [6, 2, 1])[0]
        if fate != "request lost":
            reply = self.serve(request)
            if fate == "answered":
                page.receive(*reply)

    def send_late(self, _page):
        if self.requests:
            self.serve(self.random.choice(self.requests[-8:]))

    def serve(self, request):
        pk, key = request.shown.pk, (request.page.name, request.number)
        revisions = Revision.objects.count()
        draft, answer = request.serve()
        values, wishes = values_of(fresh(draft)), wishes_of(request)
        note(f"  {key} from version {request.shown.version}: {request.command} {wishes} {answer}")
        if key in self.served:
            assert Revision.objects.count() == revisions, "A repeated batch had an effect."
            self.reached["repeated"] += 1
            return draft, answer
        self.served.add(key)
        self.check_changes(request, wishes, values)
        self.check_wishes(request, wishes, values, answer)
        if Revision.objects.count() > revisions:  # an empty section counts too
            self.records[pk].authors.add(request.page.member)
        self.account(request.page.member, pk, values)
        self.reached[request.command.partition(":")[0]] += 1
        self.reached["conflict"] += len(answer.conflicts)
        self.reached["added"] += bool(answer.added)
        return draft, answer

    def check_changes(self, request, wishes, values):
        record, shown = self.records[request.shown.pk], values_of(request.shown)
        verb, _colon, target = request.command.partition(":")
        for path in differences(record.values, values):
            old, new = record.values.get(path, ""), values.get(path, "")
            saw, wanted = wishes.get(path, (None, None))
            if verb == "remove" and path.startswith(f"{target}.") and not new:
                assert old in {shown.get(path), saw, wanted}, f"{path} was removed unseen."
                self.reached["removed"] += 1
            elif verb == "mine" and not old:
                assert new == wanted or new in record.held[path], f"{path} was invented."
                self.reached["brought back"] += new != wanted
            else:
                assert (old, new) == (saw, wanted), f"{path} was overwritten unseen."
        self.remember(record, {path: wanted for path, (_saw, wanted) in wishes.items()})

    def remember(self, record, values):
        for path, text in [*record.values.items(), *values.items()]:
            record.held.setdefault(path, set()).add(text)

    def check_wishes(self, request, wishes, values, answer):
        returned = {conflict.edit.path: conflict.edit.now for conflict in answer.conflicts}
        verb, _colon, target = request.command.partition(":")
        for path, (saw, wanted) in wishes.items():
            if not (verb == "remove" and path.startswith(f"{target}.")):
                kept = {values.get(path, ""), returned.get(path), saw}
                assert wanted in kept, f"{path} is neither saved nor shown as a conflict."

    def change_in_bulk(self, page):
        draft, text = self.look(page), self.word()
        pk, seen, overtaken = draft.pk, fingerprint([(draft.pk, draft.version)]), []

        def set_remarks(notice):
            if self.random.random() < 0.6:
                overtaken.append(self.type(self.open(self.random.choice(self.members))))
            notice.set(REMARKS, text)
            return Message("Set")

        try:
            bulk_changes.revise(page.member, page.member.drafts.filter(pk=pk), seen, set_remarks)
        except ExplainedError:
            self.reached["bulk change overtaken"] += len(overtaken)
            return
        assert self.records[pk].values == values_of(draft), "A bulk change was unseen."
        self.account(page.member, pk, self.records[pk].values | {REMARKS: text})
        self.reached["bulk change"] += 1

    def preview(self, page):
        site, before = self.word(), self.records[self.draft.pk].values
        content = example_bytes("G12")
        content = content.replace(b"t_site_name=MONT CLAIR", f"t_site_name={site}".encode())
        content = content.replace(b"EXAMPLE-G12", before[REFERENCE].encode())
        batch = previewed(page.member, "a.txt", content)
        self.previews.append((page.member, batch, self.draft, before, site))
        if self.random.random() < 0.6:
            self.confirm(page)

    def confirm(self, _page):
        if not self.previews:
            return
        member, batch, draft, before, site = self.previews.pop()
        try:
            for _click in range(self.random.randint(1, 2)):
                confirmation.confirm(member, batch, str(batch.attempt))
        except ExplainedError:
            self.reached["import refused"] += 1
            return
        record, after = self.records[draft.pk], values_of(fresh(draft))
        assert record.values == before, "An import replaced what its preview did not show."
        assert after[SITE] == site
        self.remember(record, after)
        self.account(member, draft.pk, after)
        self.imports.append((batch, draft.pk, before, after))
        self.reached["imported"] += 1
        if self.random.random() < 0.3:
            self.undo(self.random.choice(self.pages))

    def undo(self, page):
        if not self.imports:
            return
        batch, pk, before, after = self.imports[-1]
        try:
            confirmation.undo(page.member, batch)
        except ExplainedError:
            self.reached["undo refused"] += 1
            return
        assert self.records[pk].values == after, "An undo went over later edits."
        self.account(page.member, pk, before)
        self.imports.pop()
        self.reached["undone"] += 1

    def attach(self, page):
        with suppress(ExplainedError):
            attach_commitment(page.member, page.draft.pk, "a.pdf", b"%PDF-1")
            self.records[page.draft.pk].attachments += 1

    def approve(self, page):
        if self.random.random() < 0.4:
            page = self.open(self.reviewer)
        draft = self.look(page)
        record, drafts = self.records[draft.pk], page.member.drafts.filter(pk=draft.pk)
        try:
            workflow.approve(page.member, drafts, workflow.APPROVE.seen(draft))
        except ExplainedError:
            self.reached["author refused"] += page.member in record.authors
            self.reached["stale approval refused"] += values_of(draft) != record.values
            return
        assert page.member not in record.authors, "An author approved."
        assert values_of(draft) == record.values, "An approver did not see what they approved."
        record.approved = (values_of(draft), record.attachments)
        record.approved_authors, record.authors = record.authors, set()
        if self.random.random() < 0.5:
            self.export(page)

    def send_back(self, page):
        record, drafts = self.records[page.draft.pk], Draft.objects.filter(pk=page.draft.pk)
        if workflow.send_back(page.member, drafts, None, "No."):
            record.approved, record.authors = (), record.authors | record.approved_authors

    def export(self, page):
        record = self.records[self.draft.pk]
        try:
            submission = export(page.member, self.draft)
        except ExplainedError:
            self.reached["export refused"] += 1
            return
        assert record.approved == (record.values, record.attachments), "It was not approved so."
        ((notice,), *_rest) = read_file(bytes(submission.content))
        for path in (SITE, REMARKS, REFERENCE):
            assert notice.get(path) == record.values[path]
        record.is_exported = True
        self.reached["exported"] += 1
        self.start_draft()
        # One page stays behind on the frozen draft.
        for other in self.random.sample(self.pages, len(self.pages) - 1):
            self.reload(other)


def test_no_edit_is_lost_and_nothing_is_exported_that_its_approver_did_not_see(enrol):
    Administration.objects.create(symbol="SUI", needs_approval=True)
    members = [enrol(name, Role.APPROVER) for name in ("Ana", "Ben", "Cem", "Dia", "Eva")]
    reached = Counter()
    # A seed cannot be shrunk. The notes of a failure tell the story.
    runs = settings(SEEDED, max_examples=20, stateful_step_count=80, phases=[Phase.generate])
    run_state_machine_as_test(lambda: Office(members, reached), settings=runs)
    assert not MILESTONES - set(+reached)


def test_keeping_mine_spares_what_a_colleague_brought_back_with_the_antenna(owner, teammate, draft):
    path = "ANTENNA-1.t_gain_max"
    draft = change(owner, draft, do="add:ANTENNA").draft
    removed = change(teammate, draft, do="remove:ANTENNA-1").draft
    for member, text in [(teammate, "16.0"), (owner, "17.0")]:
        batch = Batch(removed.version, [Edit(path, "15.0", text)], "mine", path)
        answer = saved(member, removed, batch)
    assert answer.draft.notice.get(path) == "16.0"
    assert [conflict.theirs for conflict in answer.conflicts] == ["16.0"]
