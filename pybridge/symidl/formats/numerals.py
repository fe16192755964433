"""Numbers that are written in files."""

from symidl.errors import InputError
from symidl.nodes import limit

_SAFE_DIGITS = 600  # Python's limit on converting text to an int cannot be set below 640.


def numeral_value(digits: str, base: int = 10) -> int:
    """As `int`, for unsigned digits. Reading takes more than linear time, so they have a limit."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits, base)
    if len(digits) > (most := limit("numeral_digits")):
        raise InputError(f"this number has more digits than the limit of {most:,}")
    half = len(digits) // 2
    scale: int = base**half
    return numeral_value(digits[:-half], base) * scale + numeral_value(digits[-half:], base)
