"""The display formats of a Stata file, which alone say that a number is a date."""

import re

# Before release 117 the formats follow a header and, for each variable, a type, a name and a rank.
_HEADER_BYTES = 111
_BYTES_A_VARIABLE = 1 + 33 + 2 + 49
_DATE_FORMAT = re.compile(rb"%-?(t[cCdwmqhy]|d)[^\0]*(?=\0)")


def with_plain_date_formats(data: bytes, variables: int) -> bytes:
    """The file with formats such as %-tm and %tmCCYY_Mon as %tm, and %tC as %tc.

    pandas converts neither left-justified dates nor times with leap seconds, and does not tell
    its caller the formats.
    """
    if data.startswith(b"<stata_dta>"):
        start = data.find(b"<formats>")
        end = data.find(b"</formats>", start)
    else:
        start, end = 0, _HEADER_BYTES + _BYTES_A_VARIABLE * variables
    formats = _DATE_FORMAT.sub(
        lambda match: (b"%" + match[1].lower()).ljust(len(match[0]), b"\0"), data[start:end]
    )
    return data[:start] + formats + data[end:]
