"""A row in every table, for the tests of backups and for tools/release_fixture.py."""

import zipfile
from datetime import UTC, date, datetime
from io import BytesIO
from unittest import mock

from notices.content.edits import Batch
from notices.content.follow_ups import FollowUp
from notices.models import Administration, Membership, Reminder, Role, User
from notices.operations import library, outcomes, workflow
from notices.operations.follow_ups import attach_commitment, start_follow_up
from notices.operations.imports import mappings
from notices.operations.members import invite_member
from notices.operations.presence import note_visit
from notices.operations.profiles import save_profile
from notices.operations.repeats import answer_once
from notices.operations.terrain import keep_fetched
from notices.operations.tokens import add_token
from notices.sheets.registers.proposals import propose
from tests import helpers
from tests.terrain_source import copernicus_tile

#: An export names its day, and some rules depend on it.
RELEASE_DAY = datetime(2026, 12, 21, 12, tzinfo=UTC)
COMMITMENT = b"%PDF-1.7\r\n" + bytes(range(256))


def on_release_day():
    return mock.patch("django.utils.timezone.now", return_value=RELEASE_DAY)


def _enrol(administration, name, role):
    user = User(name=name, email=f"{name.lower()}@example.org")
    user.set_password(helpers.PASSWORD)
    user.save()
    return administration.members.create(user=user, role=role)


def _zipped_tile():
    packed = BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("N46E007.hgt", helpers.level_tile(500))
    return packed.getvalue()


def _import_a_register(owner):
    register = b"t_notice_type,t_action,t_site_name\nG11,ADD,ALPHA\n"
    batch = helpers.previewed(owner, "register.csv", register)
    workbook = mappings.workbook_of(batch)
    mappings.remember(batch, workbook, propose(workbook))
    helpers.imported(owner, "register.csv", register)
    # This one's row points at the draft, which points at the row that made it.
    helpers.previewed(owner, "register.csv", register)


def fill():
    with on_release_day():
        administration = Administration.objects.create(symbol="SUI", email="notices@example.org")
        owner = _enrol(administration, "Owner", Role.MANAGER)
        teammate = _enrol(administration, "Teammate", Role.APPROVER)
        invite_member(administration, "invited@example.org", Role.VIEWER, owner.user)

        sent = helpers.example(owner, "G11", t_adm_ref_id="SENT-1", t_site_name="EARLIER")
        entries = helpers.export(owner, sent).entries.all()
        outcomes.report(owner, entries, outcomes.Entered("sent", date(2026, 11, 3)))
        entries.get().consultations.create(symbol="F", named_on=date(2026, 11, 3))
        start_follow_up(owner, helpers.fresh(sent), FollowUp.MODIFY)
        drafts = [helpers.example(owner, kind) for kind in ["G11", "G12", "G13", "G14"]]
        helpers.change(teammate, drafts[1], {"t_site_name": "GENÈVE"})
        attach_commitment(owner, drafts[1].pk, "signed.pdf", COMMITMENT)
        drafts[1].comments.create(author=teammate.user, text="Höhe geprüft ✓\nTwo lines.")
        helpers.saved(teammate, drafts[1], Batch(1, page="a page", number=1))
        note_visit(teammate, drafts[1])
        approved = owner.drafts.filter(pk=drafts[0].pk)
        workflow.approve(teammate, approved, workflow.APPROVE.seen(approved))

        Reminder.objects.create(member=teammate, told={"assigned": ["1 0"]})

        add_token(owner, "Register", Role.DRAFTER, days=30)
        answer_once(owner, "a key", "0" * 64, lambda: (201, b"{}"))

        _import_a_register(owner)
        library.add_tile(administration, "N46E007.hgt.zip", _zipped_tile())
        library.declare_sea(administration, "N54E003")
        keep_fetched("N43E003", "example.org", (43, 3, 44, 4), copernicus_tile("N43E003"))
        library.add_pattern(administration, "panel.msi", helpers.PATTERN)
        save_profile(administration, "Rural site", "G12", {"ANTENNA.t_pwr_dbw": "1 kW"})
        administration.jobs.create(title="Done", next_url="/SUI/", file_name="a.csv", content=b"a")


def export_examples():
    owner = Membership.objects.get(role=Role.MANAGER)
    with on_release_day():
        examples = owner.drafts.filter(reference__startswith="EXAMPLE-")
        return bytes(helpers.export(owner, *examples).content)
