"""One changed field in a large G12, against drawing its whole form through crispy."""

from statistics import median

from crispy_forms.utils import render_crispy_form
from django import forms

from notices.editor.layout import EditorLayout
from notices.ge06.messages import Message
from notices.operations.drafts import checker, create_draft
from tests.helpers import large_g12

from .measuring import GE06, finish, percentile_95, ratio, seconds, tell
from .service import Person, enrol, running


def field_of(control):
    return forms.CharField(
        label=str(control.item.label),
        help_text=str(control.item.help),
        initial=control.text,
        required=False,
        disabled=control.is_worked_out,
        widget=control.widget(),
    )


def main():
    member = enrol("engineer")
    draft = create_draft(member, large_g12("LARGE"), Message("Created"))
    assert draft.error_count == 0
    panels = EditorLayout(draft.notice, checker(member)(draft.notice), "SUI").panels

    def draw_whole_form():
        form = forms.Form()
        for panel in panels:
            form.fields |= {control.path: field_of(control) for control in panel.controls}
            for cell in panel.grid.cells if panel.grid else []:
                form.fields[cell.path] = forms.CharField(initial=cell.text)
        return render_crispy_form(form, context={"csrf_token": "x"})

    with running(lambda port: [*GE06, "serve", "--port", str(port)]) as (address, _server):
        person = Person(address, member)
        person.open(draft)
        rounds = [
            (
                person.type("ANTENNA-2.t_pwr_dbw", f"{20 + number / 10:.1f}"),
                seconds(draw_whole_form),
                seconds(lambda: person.ask(person.url)),
            )
            for number in range(100)
        ]
    saves, draws, pages = zip(*rounds, strict=True)
    tell("saving: one field of a G12 with three antennas, median", median(saves) * 1000, "ms")
    tell("  95th percentile (the aim is 50)", percentile_95(saves) * 1000, "ms")
    tell("  its whole form through crispy", median(draws) * 1000, "ms")
    tell("  ratio", ratio(saves, draws), "x", at_most=0.1)
    tell("  the editor's own whole page", median(pages) * 1000, "ms")


if __name__ == "__main__":
    main()
    finish()
