"""Apply to a notice the answers that were given for its register."""

from dataclasses import dataclass

from notices.content.answers import Answers
from notices.content.profiles import fill_gaps
from notices.ge06 import Section
from notices.ge06.messages import Message, _

from .gaps import GapFiller


@dataclass
class Completion:
    answers: Answers
    filler: GapFiller

    def correct(self, notice: Section) -> None:
        """Mend the register's own values, before they are compared with a draft's."""
        corrections = {(key, old): new for key, old, new in self.answers.corrections}
        for _path, section in notice.walk():
            section.values = {k: corrections.get((k, t), t) for k, t in section.values.items()}

    def complete(self, notice: Section) -> list[Message]:
        """Fill the gaps, and say where the values come from."""
        notice_type = notice.get("t_notice_type")
        values = {path: text for kind, path, text in self.answers.values if kind == notice_type}
        filled = fill_gaps(notice, values, self.filler.check)
        return [_("Gaps were filled with the answers kept in the mapping.")] if filled else []
