import pytest

from notices.ge06.code_pages import CODE_PAGES, languages
from notices.ge06.encodings import decode
from notices.ge06.reference import ADMINISTRATION_NAMES
from notices.sheets.formats.workbook import read_workbook

NAMES = [
    ("TUR", "KIRAÇDAĞ TEPESİ|Şişli|Çamlıca", "cp1254 cp857 iso8859_3 mac_turkish"),
    ("LTU", "ŽALIOJI PUŠYNĖ|Klaipėda|Šiauliai", "cp1257 iso8859_13 iso8859_4 cp775"),
    ("LVA", "Rīga|Liepāja|Cēsis", "cp1257 iso8859_4"),
    ("POL", "Łódź|Śląsk|Białystok", "cp1250 iso8859_2 cp852 mac_latin2"),
    ("CZE", "Česká Třebová|Plzeň|Ještěd|Žižkov", "cp1250 iso8859_2 cp852"),
    ("HNG", "Győr|Kékestető", "cp1250 cp852"),
    ("HRV", "Čakovec|Đakovo|Poreč", "cp1250 iso8859_2"),
    ("BIH", "Brčko|Bihać", "cp1250"),
    ("ROU", "Timişoara|Bacău|Reşiţa", "cp1250 cp852"),
    ("MLT", "Għargħur|Żebbuġ", "iso8859_3"),
    ("BUL", "ЗЕЛЕН ВРЪХ|София|Копитото", "cp1251 cp866 iso8859_5"),
    ("RUS", "Останкинская башня|МОСКВА|Новосибирск", "cp1251 koi8_r cp866 iso8859_5 mac_cyrillic"),
    ("UKR", "Київ|Запоріжжя", "cp1251 koi8_u"),
    ("SRB", "Ђердап|Авала", "cp1251 iso8859_5"),
    ("KAZ", "Қарағанды|Көктөбе", "kz1048 ptcp154"),
    ("GRC", "Θεσσαλονίκη|ΥΜΗΤΤΟΣ|Άρτα", "cp1253 iso8859_7 cp737"),
    ("ISR", "ירושלים|תל אביב", "cp1255 cp862"),
    ("EGY", "القاهرة|جبل المقطم", "cp1256 iso8859_6 cp720"),
    ("D", "Köln Süd|München", "cp850 mac_roman"),
]
CASES = [
    (administration, name, codec)
    for administration, names, codecs in NAMES
    for name in names.split("|")
    for codec in codecs.split()
]
WESTERN_NAMES = [
    *("Genève", "CRÊT-À-L'ÎLE", "Château d'Haÿ", "Noël à Besançon", "créée"),
    *("GROßGLOCKNER", "Größe", "A Coruña", "¿Qué?", "São João", "CONCEIÇÃO", "Guimarães"),
    *("Tromsø", "Næstved", "Ærø", "Växjö", "«UMEÅ»", "Hyvinkää", "Ähtäri", "Å", "Forlì"),
    *("Þórshöfn", "ÍSAFJÖRÐUR", "Eyjafjörður", "Mýrdalsjökull", "Hæðir", "Þúfa", "Dýrafjörður"),
    *("N°2, 46°30'N ±5 m, 3 m², 1ª, 60 dBµV/m, § 4, 2×½", "Col·legi", "L´Isle", "McÉwen", "GENèVE"),
]


def notice_file(administration, *names):
    lines = "".join(f"t_site_name={name}\r\n" for name in names)
    return f"<HEAD>\r\nt_adm={administration}\r\n</HEAD>\r\n<NOTICE>\r\n{lines}</NOTICE>\r\n"


def test_the_table_names_only_known_administrations_and_code_pages():
    assert {a for one in languages() for a in one.administrations} <= set(ADMINISTRATION_NAMES)
    assert {page for one in languages() for page in one.code_pages} <= set(CODE_PAGES)


@pytest.mark.parametrize(("administration", "names", "codecs"), NAMES)
def test_a_csv_file_is_read_in_the_code_page_of_its_administration(administration, names, codecs):
    for codec in codecs.split():
        content = "\n".join(["Site;No", *(f"{name};1" for name in names.split("|"))]).encode(codec)
        book = read_workbook(content, "a.csv", administration=administration)
        assert [row[0] for row in book.sheets[0].rows] == names.split("|"), codec
        assert [note.code for note in book.notes] == ["encoding"]


@pytest.mark.parametrize(("administration", "name", "codec"), CASES)
def test_one_name_in_another_code_page_never_passes_in_silence(administration, name, codec):
    findings = decode(notice_file(administration, name).encode(codec))[1]
    assert [finding.line for finding in findings] == [5]


def test_a_file_that_is_valid_iso_8859_1_keeps_its_text_and_gets_a_warning():
    text, (finding,) = decode(notice_file("BUL", "ЗЕЛЕН ВРЪХ").encode("cp1251"))
    assert "ÇÅËÅÍ" in text
    assert not finding.is_error
    assert "“ЗЕЛЕН” in the encoding Cyrillic (Windows-1251)" in str(finding.message)


def test_a_notice_file_from_dos_is_converted():
    text, (finding,) = decode(notice_file("D", "Köln Süd").encode("cp850"))
    assert "Köln Süd" in text
    assert finding.repair
    assert "DOS 850" in str(finding.message)


@pytest.mark.parametrize("administration", ["F", "ISL", "SUI", "", "BUL", "MRC", "GRC", "POL"])
def test_western_names_draw_no_finding(administration):
    for names in (WESTERN_NAMES, *([name] for name in WESTERN_NAMES)):
        assert decode(notice_file(administration, *names).encode("latin-1"))[1] == [], names


@pytest.mark.parametrize("administration", ["CZE", "ROU", "TUR", "LTU", "HRV", "HNG"])
def test_a_neighbours_name_is_not_taken_for_the_own_language(administration):
    for name in ("Genève", "München", "São João", "Växjö"):
        assert decode(notice_file(administration, name).encode("latin-1"))[1] == [], name


def test_one_garbled_name_is_found_among_many_sound_ones():
    names = [*WESTERN_NAMES * 50, "Копитото".encode("cp1251").decode("latin-1")]
    (finding,) = decode(notice_file("F", *names).encode("latin-1"))[1]
    assert (finding.line, "Копитото" in str(finding.message)) == (len(names) + 4, True)


@pytest.mark.parametrize("saved_as", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("name", "was", "read_as"),
    [
        ("Genève", "utf-8", "latin-1"),
        ("GRUYÈRES", "utf-8", "cp1252"),
        ("KÖLN", "utf-8", "cp1252"),
        ("Łódź", "utf-8", "latin-1"),
        ("София", "utf-8", "latin-1"),
        ("Копитото", "cp1251", "cp1252"),
    ],
)
def test_text_that_was_misread_and_saved_again_is_named(name, was, read_as, saved_as):
    wrong = name.encode(was).decode(read_as)
    in_file = decode(notice_file("SUI", wrong).encode(saved_as))[1][-1]
    (in_sheet,) = read_workbook(f"Site;No\n{wrong};1".encode(saved_as), "a.csv").notes
    assert (in_file.line, in_sheet.line) == (5, 2)
    assert f"“{name}”" in str(in_file.message)
    assert f"“{name}”" in str(in_sheet.message)


@pytest.mark.parametrize(("administration", "names", "_codecs"), NAMES)
def test_sound_unicode_is_not_called_garbled(administration, names, _codecs):
    for name in names.split("|"):
        content = f"Site;No\n{name};1".encode()
        assert read_workbook(content, "a.csv", administration=administration).notes == [], name
