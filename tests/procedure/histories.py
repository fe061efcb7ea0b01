"""A short way to write an assignment's history."""

from datetime import date, timedelta

from notices.procedure.outcomes import Dated
from notices.procedure.standing import Assignment, Place, Step

DAY = date(2026, 1, 15)


def history(text, place=Place.LIST, **last):
    """As in "ADD recorded, MODIFY sent returned, WITHDRAW<2 sent, 5:ADD".

    Notices count from 1. `<2` follows the second, and `5:` is under Article 5. Every outcome is
    dated DAY. The last notice takes the further values.
    """
    parts, steps = text.split(", "), []
    for key, part in enumerate(parts, 1):
        head, *outcomes = part.split()
        action, _, follows = head.removeprefix("5:").partition("<")
        own_place = Place.REGISTER if head.startswith("5:") else place
        dated = tuple(Dated(outcome, DAY) for outcome in outcomes)
        more = {"follows": int(follows) if follows else None} | (last if key == len(parts) else {})
        steps.append(Step(key, own_place, action, DAY + timedelta(key - 1), dated, **more))
    return Assignment.of(steps)
