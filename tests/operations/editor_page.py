"""An open editor page, which batches, repeats and settles as editor.js does."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from django.http import QueryDict

from notices.content.edits import Answer, Conflict
from notices.editor.posted import batch_in
from notices.ge06.messages import ExplainedError
from notices.operations.edits import notice_at, save_edits
from tests.helpers import fresh


@dataclass
class Typed:
    was: str
    now: str


class Request(NamedTuple):
    page: "EditorPage"
    number: int
    #: The draft as the page showed it.
    shown: object
    edits: dict
    command: str

    def serve(self):
        """The draft and the answer that the editor's view draws."""
        posted = QueryDict(mutable=True)
        for path, typed in self.edits.items():
            posted.update({path: typed.now, f"was:{path}": typed.was})
        posted.update({"version": str(self.shown.version), "do": self.command})
        posted.update({"page": self.page.name, "batch": str(self.number)})
        draft = fresh(self.shown)
        batch = batch_in(posted, partial(notice_at, draft))
        if not (batch.edits or batch.verb):
            return draft, Answer()
        try:
            return save_edits(self.page.member, draft.pk, batch)
        except ExplainedError as refusal:
            return draft, Answer([Conflict(edit, None) for edit in batch.edits], refusal.message)


class EditorPage:
    def __init__(self, name, member, draft):
        self.name, self.member, self.draft = name, member, draft
        self.pending, self.commands, self.conflicts = {}, [], []
        self.unanswered, self.count = None, 0

    def type(self, path, text):
        earlier = self.pending.get(path)
        self.pending[path] = Typed(earlier.was if earlier else self.draft.notice.get(path), text)

    def request(self):
        """The same one, until it is answered."""
        if not self.unanswered:
            self.count += 1
            command = self.commands.pop(0) if self.commands else ""
            self.unanswered = Request(self, self.count, self.draft, dict(self.pending), command)
        return self.unanswered

    def receive(self, draft, answer):
        for path, sent in self.unanswered.edits.items():
            if self.pending[path] is sent:
                del self.pending[path]
            else:
                self.pending[path].was = sent.now
        for (path, was, now), _theirs in answer.conflicts:
            newer = self.pending.get(path)
            self.pending[path] = Typed(was, newer.now if newer else now)
        self.conflicts = [conflict.edit.path for conflict in answer.conflicts]
        self.draft, self.unanswered = draft, None
