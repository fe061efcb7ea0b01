"""Finish a register's station: its profile, the defaults, and the answers that were given."""

from collections.abc import Mapping
from dataclasses import dataclass

from notices.content.antennas import centre_circles
from notices.content.causes import names_in
from notices.content.defaults import defaults_of
from notices.content.labels import steps_of
from notices.content.profiles import fill_gaps
from notices.ge06 import Section
from notices.ge06.messages import Message, _, joined

from .completion import Completion


@dataclass
class Finish:
    completion: Completion
    administration: str
    address_code: str = ""

    def __call__(
        self, notice: Section, supplied: Mapping[str, str], before: Section
    ) -> list[Message]:
        """Only gaps are filled. `before` is the draft as it stood, or empty for a new one."""
        defaults = defaults_of(notice.get("t_notice_type"), self.administration, self.address_code)
        filled = fill_gaps(notice, defaults | dict(supplied), self.completion.filler.check)
        notes = []
        if usual := [path for path in filled if names_in(path) not in supplied]:
            labels = dict.fromkeys(steps_of(notice, path)[-1] for path in usual)
            notes.append(_("As in every new draft: %(items)s.", items=joined(labels, ", ")))
        uncentred = notice.copy()
        centre_circles(notice, before, ())
        if notice != uncentred:
            notes.append(_("Circles were centred on the site."))
        return notes + self.completion.complete(notice)
