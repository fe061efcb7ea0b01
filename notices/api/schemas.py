"""The bodies of requests and answers."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

from ninja import Schema
from pydantic import BaseModel, ConfigDict, Field

from notices.content.follow_ups import FollowUp
from notices.ge06 import limits
from notices.ge06.findings import Severity
from notices.models import Outcome
from notices.models.drafts import State
from notices.models.imports import Offer, Stage, Verdict

LARGEST = 2**53 - 1
Number = Annotated[int, Field(strict=True, ge=0, le=LARGEST)]
Notice = Annotated[
    dict[str, Any],
    Field(
        description="The file's own names. A value is text. A key that may repeat holds a list of"
        " texts, and a section holds a list of objects.",
        examples=[{"t_notice_type": "G12", "t_nat_srv": ["CP"], "ANTENNA": [{"t_polar": "V"}]}],
    ),
]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Paging(Schema):
    limit: int = Field(50, ge=0, le=1000)
    offset: int = Field(0, ge=0, le=LARGEST)

    @property
    def rows(self) -> slice:
        return slice(self.offset, self.offset + self.limit)


class NewDraft(Body):
    notice: Notice


class Version(Body):
    version: Number


class Change(Version):
    notice: Notice


class SendingBack(Version):
    comment: str = Field(max_length=5000, pattern=r"\S")


class NewFollowUp(Body):
    kind: FollowUp
    band: str = Field("", description="For the G13 of a G12 whose band is in doubt.")


class Named(Version):
    id: Number


class NewSubmission(Body):
    drafts: list[Named] = Field(min_length=1, max_length=limits.NOTICES)


class NewOutcome(Body):
    outcome: Outcome
    outcome_date: str = Field(pattern=r"^\d{4}-\d\d-\d\d$", json_schema_extra={"format": "date"})
    circular: str = ""
    remark: str = ""
    drafts: list[Number] | None = Field(
        None, min_length=1, max_length=20_000, description="Without it: all but the returned."
    )


class Confirmation(Body):
    attempt: Number
    accept_errors: bool = Field(False, strict=True, description="Go on despite the file's errors.")
    offers: list[Offer] = Field([], description="Take every offer of these kinds.")
    rows: list[Number] = Field([], description="Take the offers of these rows.")


class Remark(BaseModel):
    severity: Severity
    message: str


class Finding(Remark):
    code: str
    key: str | None
    path: str


class BlockingFinding(Finding):
    draft: int


class FileFinding(Remark):
    code: str
    notice: int | None
    key: str | None
    line: int | None


class CheckedFile(BaseModel):
    file: str
    notices: int
    findings: list[FileFinding]


class Check(BaseModel):
    files: list[CheckedFile]


class Error(BaseModel):
    code: str
    message: str
    findings: list[BlockingFinding] = Field([], description="Only with the code `blocked`.")


class Draft(BaseModel):
    id: int
    version: int
    state: State
    is_deleted: bool
    reference: str
    edited_at: datetime
    follows: int | None
    outcome: str
    standing: str
    notice: Notice
    findings: list[Finding]


class Drafts(BaseModel):
    items: list[Draft]
    count: int


class Submission(BaseModel):
    number: int
    file_name: str
    sha256: str
    notice_count: int
    created_at: datetime
    cancelled_at: datetime | None


class Submissions(BaseModel):
    items: list[Submission]
    count: int


class Entry(BaseModel):
    draft: int
    reference: str
    outcome: Outcome
    outcome_date: date | None
    circular: str
    remark: str


class Entries(BaseModel):
    items: list[Entry]
    count: int


class Recorded(BaseModel):
    count: int
    #: The notices that had been returned.
    left_out: int


class Import(BaseModel):
    id: int
    file_name: str
    stage: Stage
    attempt: int
    mapping: str | None
    counts: dict[Verdict, int]
    findings: list[Remark]


class Row(BaseModel):
    id: int
    place: str
    reference: str
    verdict: Verdict
    offer: Offer | None
    draft: int | None
    findings: list[Remark]


class Rows(BaseModel):
    items: list[Row]
    count: int


class Mapping(BaseModel):
    name: str
    saved_at: datetime


class Mappings(BaseModel):
    items: list[Mapping]
    count: int


class Job(BaseModel):
    id: int
    title: str
    state: Literal["running", "done", "failed", "lost"]
    percent: int
    message: str
    result: str | None = Field(description="The path of what it made, once it is done.")
