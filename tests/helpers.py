import re
from html import unescape
from pathlib import Path
from types import SimpleNamespace

from django.core.files.uploadedfile import SimpleUploadedFile

from notices.content.edits import Batch, Edit
from notices.content.typed_form import as_draft
from notices.ge06 import read_file
from notices.ge06.messages import Message
from notices.models import Draft
from notices.operations.drafts import create_draft, versions_of
from notices.operations.edits import save_edits
from notices.operations.imports import confirmation, previews
from notices.operations.seen import fingerprint
from notices.operations.submissions import export_drafts, exportable

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
PASSWORD = "a long test phrase"
#: It loses 0.1 dB for each degree away from its main beam.
PATTERN = "\n".join(
    ["NAME Panel", "FREQUENCY 806", "GAIN 15 dBd", "H_WIDTH 60", "HORIZONTAL 360"]
    + [f"{angle} {min(angle, 360 - angle) / 10}" for angle in range(360)]
).encode()


def level_tile(metres):
    return metres.to_bytes(2, "big", signed=True) * 1201**2


def example_bytes(notice_type):
    return (EXAMPLES / f"{notice_type.lower()}.txt").read_bytes()


def example_notice(notice_type, **values):
    notice = as_draft(read_file(example_bytes(notice_type))[0][0])
    for path, text in values.items():
        notice.set(path, text)
    return notice


def large_g12(reference):
    """Three antennas under No. 5.1.3, each with both diagrams."""
    notice = example_notice("G12", t_adm_ref_id=reference, **{"ANTENNA-1.t_polar": "M"})
    (first,) = notice.named("ANTENNA")
    first.add("ANT_DIAGR_H").values = dict(first.find("ANT_DIAGR_V").values)
    for _ in range(2):
        antenna = notice.add("ANTENNA")
        antenna.values = first.values | {"t_eff_hgtmax": "+400"}
        antenna.children = [child.copy() for child in first.children if child.name != "ANT_HGT"]
    return notice


def example(member, notice_type, **values):
    return create_draft(member, example_notice(notice_type, **values), Message("Created"))


def change(member, draft, values=None, do=""):
    """Save as someone who is looking at `draft`, however old that copy is."""
    edits = [Edit(path, draft.notice.get(path), text) for path, text in (values or {}).items()]
    verb, _, path = do.partition(":")
    return saved(member, draft, Batch(draft.version, edits, verb, path))


def saved(member, draft, batch):
    draft, answer = save_edits(member, draft.pk, batch)
    return SimpleNamespace(draft=draft, **vars(answer))


def fresh(draft):
    return Draft.objects.get(pk=draft.pk)


def export(member, *drafts):
    chosen = member.drafts.filter(pk__in=[draft.pk for draft in drafts])
    seen = fingerprint(versions_of(exportable(member, chosen)))
    return export_drafts(member, chosen, seen)


def previewed(member, name, content, **options):
    batch = previews.begin(previews.upload(member, name, content), **options)
    previews.preview(member, batch)
    batch.refresh_from_db()
    return batch


def imported(member, name, content, **options):
    batch = previewed(member, name, content, **options)
    confirmation.confirm(member, batch, str(batch.attempt))
    batch.refresh_from_db()
    return batch


def notices_part(content):
    return content[content.index(b"<NOTICE>") : content.rindex(b"</NOTICE>")]


def text_of(response):
    """What a reader sees on a page."""
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def upload(name, content):
    return SimpleUploadedFile(name, content)


def downloaded(response):
    assert response["Content-Disposition"].startswith("attachment")
    return b"".join(response.streaming_content)
