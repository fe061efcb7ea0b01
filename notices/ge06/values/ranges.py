"""Regular expressions for ranges of numbers.

>>> whole_numbers(0, 99), padded("20", "41")
('(?:[0-9]|[1-9][0-9])', '(?:2[0-9]|[3-3][0-9]|4[0-1])')
"""

NOTHING = "(?!)"


def padded(lowest: str, highest: str) -> str:
    """From one string of digits to another of the same length."""
    if lowest == highest:
        return lowest
    first, last, rest = int(lowest[0]), int(highest[0]), len(lowest) - 1
    zeros, nines, any_digits = "0" * rest, "9" * rest, "[0-9]" * rest
    if first == last:
        return f"{first}{padded(lowest[1:], highest[1:])}"
    if (lowest[1:], highest[1:]) == (zeros, nines):
        return f"[{first}-{last}]{any_digits}"
    between = [f"[{first + 1}-{last - 1}]{any_digits}"] if last - first > 1 else []
    ends = f"{first}{padded(lowest[1:], nines)}", f"{last}{padded(zeros, highest[1:])}"
    return f"(?:{'|'.join([ends[0], *between, ends[1]])})"


def whole_numbers(lowest: int, highest: int) -> str:
    """Without a sign or leading zeros."""
    if lowest > highest:
        return NOTHING
    by_length = (
        padded(
            str(max(lowest, 10 ** (digits - 1) if digits > 1 else 0)),
            str(min(highest, 10**digits - 1)),
        )
        for digits in range(len(str(lowest)), len(str(highest)) + 1)
    )
    return f"(?:{'|'.join(by_length)})"
