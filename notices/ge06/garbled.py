"""Find the words of a file that are not ASCII, and among them those that were read wrongly."""

import codecs
import re
from contextlib import suppress
from string import ascii_letters

from .code_pages import CODE_PAGES, NO_LETTER, WESTERN, guess, languages, western_doubt
from .findings import WARNING, Finding
from .messages import Message, _, excerpt

_ASCII = bytes(range(0x80))
_WORD_BYTES = ascii_letters.encode() + bytes(range(0x80, 0x100))
_REST_OF_WORD = re.compile(rb"[A-Za-z\x80-\xff]{1,60}")
#: For each byte, so that a rare letter is found however late it comes.
_PLACES_SEEN, _WORDS_KEPT = 1_000, 40
#: In UTF-8: a Latin letter or a sign, a dash or a quote, or two letters of another script.
_UTF_8 = re.compile(
    rb"[\xc2-\xc5\xc8\xc9][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]"
    rb"|(?:[\xce-\xdb][\x80-\xbf]|\xe1[\x80-\xbf]{2}){2}"
)
#: A word such as «UMEÅ» is valid UTF-8 by chance.
_CAPITALS_AND_SIGN = re.compile(r"[^a-z]*[ÂÃÄÅÈÉ][»”“’…\xa0®™]")
#: Some databases leave accented letters small when they write capitals, as in GENèVE.
_HALF_CAPITALS = re.compile("(?:[A-Z]++[àâäçèéêëîïñôöûü]?)+".encode("latin-1"))


def special_words(content: bytes) -> dict[bytes, int]:
    """A sample of the words that are not ASCII, each with its position, in the file's order."""
    special = b"" if content.isascii() else content.translate(None, _ASCII)
    words: dict[bytes, int] = {}
    for byte in filter(special.__contains__, range(0x80, 0x100)):
        end, enough = 0, len(words) + _WORDS_KEPT
        for _place in range(_PLACES_SEEN):
            at = content.find(byte, end)
            rest = _REST_OF_WORD.match(content, at) if at >= 0 else None
            if rest is None or len(words) == enough:
                break
            before, end = content[max(0, at - 60) : at], rest.end()
            start = at - len(before) + len(before.rstrip(_WORD_BYTES))
            words.setdefault(content[start:end], start)
    return dict(sorted(words.items(), key=lambda found: found[1]))


def line_at(content: bytes, position: int) -> int:
    return (content.count(b"\n", 0, position) or content.count(b"\r", 0, position)) + 1


def telling_word(words: dict[bytes, int], codec: str) -> bytes:
    """The word by which a person can best judge whether a code page is right."""

    def merit(word: bytes) -> tuple[bool, int]:
        return word.decode(codec, "replace") != word.decode(WESTERN, "replace"), len(word)

    return max(words, key=merit)


def _as_western(word: str) -> bytes | None:
    """The bytes that show as this word in ISO-8859-1 or Windows-1252."""
    with suppress(UnicodeEncodeError):
        return b"".join(c.encode("latin-1" if c <= "ÿ" else WESTERN) for c in word)
    return None


def _as_utf_8(word: bytes) -> str | None:
    if not _UTF_8.search(word) or _CAPITALS_AND_SIGN.fullmatch(word.decode(WESTERN, "replace")):
        return None
    try:
        # Not final: the sample may have cut the last letter in two.
        meant = codecs.getincrementaldecoder("utf-8")().decode(word)
    except UnicodeDecodeError:
        return None
    latin = {c for c in meant.lower() if "ÿ" < c < "ə"}
    is_spelled = all(any(c in one.letters for one in languages()) for c in latin)
    return meant if is_spelled else None


def _misread(
    words: dict[bytes, int], administration: str, *, is_whole: bool
) -> tuple[bytes, str, Message] | None:
    """A garbled word, its likely reading and its likely encoding."""
    for word in words:
        if meant := _as_utf_8(word):
            return word, meant, _("Unicode (UTF-8)")
    words = {word: at for word, at in words.items() if not _HALF_CAPITALS.fullmatch(word)}
    # The odd words are also weighed alone, as they may have been pasted into a sound file.
    odd = {word: at for word, at in words.items() if western_doubt(word) >= NO_LETTER}
    for sample in (words, odd) if is_whole else (odd,):
        if sample and (codec := guess(sample, administration)) != WESTERN:
            word = telling_word(sample, codec)
            return word, word.decode(codec, "replace"), CODE_PAGES[codec]
    return None


def garbled(
    content: bytes, codec: str, administration: str, words: dict[bytes, int] | None = None
) -> list[Finding]:
    """A warning if the content, read with this codec, shows text of another encoding.

    `words` saves the search, if its `special_words` are at hand.
    """
    if codec.startswith(("utf-16", "utf-32")):
        content, codec, words = content.decode(codec, "replace").encode(), "utf-8", None
    words = special_words(content) if words is None else words
    shown = {word.decode(codec, "ignore"): at for word, at in words.items()}
    shown.pop("", None)
    western = {_as_western(word): word for word in shown}
    found = _misread(
        {saved: shown[word] for saved, word in western.items() if saved},
        administration,
        is_whole=None not in western,
    )
    if found is None:
        return []
    saved, meant, encoding = found
    line = line_at(content, shown[western[saved]])
    message = _(
        "“%(word)s” in line %(line)s looks garbled. It is probably “%(meant)s” in the encoding "
        "%(encoding)s. Type it again, and look for more such words.",
        word=excerpt(western[saved]),
        line=line,
        meant=excerpt(meant),
        encoding=encoding,
    )
    return [Finding(WARNING, "garbled", message, line=line)]
