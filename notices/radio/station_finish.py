"""Finish a register's station: its profile, the defaults, and the answers that were given."""

from collections.abc import Mapping
from dataclasses import dataclass

from notices.content.antennas import centre_circles
from notices.content.defaults import defaults_of
from notices.content.profiles import fill_gaps
from notices.ge06 import Section
from notices.ge06.messages import Message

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
        fill_gaps(notice, defaults | dict(supplied), self.completion.filler.check)
        centre_circles(notice, before, ())
        return self.completion.complete(notice)
