"""The words that tables use for headings and missing values, beside those for time."""

import re

from macronets.dates.words import (
    DATE,
    DAY,
    MONTH,
    MONTHS,
    PROVISIONAL,
    QUARTER,
    ROMAN,
    SIGNS,
    TIME,
    WHOLE_YEAR,
    YEAR,
    fold,
    heading_words,
    is_word,
    mentions,
    word_set,
)

# The reader looks up all its words here, those for time included.
__all__ = [
    "DATE",
    "DAY",
    "MONTH",
    "MONTHS",
    "PROVISIONAL",
    "QUARTER",
    "ROMAN",
    "SIGNS",
    "TIME",
    "WHOLE_YEAR",
    "YEAR",
    "fold",
    "heading_words",
    "is_word",
    "mentions",
]

QUALIFIER = word_set("ref reference obs observation calendar fiscal code id of")
VALUE = word_set("obs_value data_value value y wert valeur valor valore waarde observation")
# Headings of columns that say which series a row belongs to.
IDENTIFIER = word_set(
    "id key series serie ticker symbol country area geo region location state indicator variable "
    "subject item name currency entity sector product measure category land pays país paese "
    "firm company store group class quartile firma gruppe grupo empresa regio zona "
    "регион 地区 地域 지역"
)
DESCRIPTION = word_set("label description title libellé bezeichnung beschreibung descripción")
TRANSFORM = word_set("transform tcode")
CODE = word_set("id code key")
# Headings of columns that describe one observation.
REMARK = word_set(
    "flag flags status conf footnote footnotes note notes comment comments remark remarks"
)
EDITION = word_set("update updated release released vintage realtime published publication")
EXTENT = word_set("start end first last from to begin")
FREQUENCY = word_set("a y q m d annual yearly quarterly monthly daily")
NOTES_SHEET = word_set(
    "readme read notes note info about contents index metadata summary cover legend inhalt"
)
UNNAMED_SHEET = word_set("sheet table tab tabelle blatt feuil feuille hoja foglio blad лист")
# In a title, these show that a year is not that of the values.
OTHER_YEAR = EDITION | word_set("base basis constant copyright stand")
# The title of a year that has not ended may add these.
SO_FAR = word_set("year to date ytd so far through until")
FISCAL = word_set("fy fiscal financial 年度")
METADATA = re.compile(r"meta.?da|read.?me|lisez|licen[cs]e|caract.{1,2}ristiques|codebook|^notes?$")
MISSING = word_set(
    "na n/a n.a. n.a n.d. nd n.v. n/d n/e nan null none nil nc x #n/a #na #nv #n/d #n/b "
    "(na) (x) (d) [x] [z] [c] <na> missing"
)
