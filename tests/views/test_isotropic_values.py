from tests.helpers import example, example_bytes, imported, previewed, text_of

T12 = example_bytes("G12").replace(b"=G12", b"=T12")


def marked(lines):
    return T12.replace(b"t_pwr_xyz", lines + b"\r\nt_pwr_xyz")


def test_the_editor_echoes_isotropic_values_as_they_will_be_notified(web, owner):
    typed = {"ANTENNA-1.t_gain_max": "18 dBi", "ANTENNA-1.t_pwr_dbw": "1 kW EIRP"}
    page = text_of(web.get(example(owner, "G12", **typed).get_absolute_url()))
    assert "15.9 dBd (dBi less 2.15 dB gives dBd)" in page
    assert "+27.9 dBW = 617 W e.r.p." in page


def test_setting_a_gain_in_dbi_says_what_will_be_notified(web, draft):
    page = web.get("/SUI/set-item/?all=1&item=ANTENNA.t_gain_max&value=18 dBi")
    assert "15.9 dBd (dBi less 2.15 dB gives dBd)" in text_of(page)


def test_a_converted_t_notice_loses_its_isotropic_markers_and_their_gain(owner):
    imported(owner, "a.txt", marked(b"t_pwr_eiv=I\r\nt_gain_type=i"), converts_t_forms=True)
    antenna = owner.drafts.get().notice.named("ANTENNA")[0]
    keys = ("t_pwr_ant", "t_pwr_dbw", "t_gain_max", "t_pwr_eiv", "t_gain_type")
    assert [antenna.get(key) for key in keys] == ["+13.0", "+25.9", "12.9", "", ""]


def test_the_preview_says_what_a_t_notice_lost(web, owner):
    batch = previewed(owner, "a.txt", marked(b"t_gain_type=I"), converts_t_forms=True)
    page = text_of(web.get(batch.get_absolute_url()))
    assert "“15.0” became “12.9”" in page
    assert "t_gain_type=I was dropped" in page


def test_a_t_notice_that_refers_to_a_dipole_keeps_its_figures(owner):
    imported(owner, "a.txt", marked(b"t_pwr_eiv=E\r\nt_gain_type=D"), converts_t_forms=True)
    antenna = owner.drafts.get().notice.named("ANTENNA")[0]
    assert (antenna.get("t_pwr_dbw"), antenna.get("t_gain_max")) == ("+28.0", "15.0")


def test_a_short_latitude_from_a_notice_file_is_an_error_in_its_draft(web, owner):
    latitude = next(line for line in T12.splitlines() if line.startswith(b"t_lat="))
    imported(owner, "a.txt", example_bytes("G12").replace(latitude, b"t_lat=+4658", 1))
    draft = owner.drafts.get()
    assert draft.error_count == 1
    assert "could mean +465800" in text_of(web.get(draft.get_absolute_url()))
