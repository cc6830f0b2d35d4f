"""The look of the workbooks that are handed out."""

import textwrap

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

_NAVY = "1F3864"
_RULE = Side(style="thin", color="BFC7D5")

TITLE = Font(name="Calibri", size=16, bold=True, color=_NAVY)
STRONG = Font(name="Calibri", size=11, bold=True, color=_NAVY)
QUIET = Font(name="Calibri", size=10, color="595959")
REQUIRED_FONT = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
REQUIRED_FILL = PatternFill("solid", start_color=_NAVY)
OPTIONAL_FILL = PatternFill("solid", start_color="DCE4F2")
BOX = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)
WRAPPED = Alignment(horizontal="left", vertical="top", wrap_text=True)
INDENTED = Alignment(horizontal="left", vertical="top", indent=1)
TEXT_FORMAT = "@"
RATE_FORMAT = "0.00E+00"


def height_for(text: str, width: int) -> float:
    """The row height, in points, at which wrapped text fits a column. Not every program works it out."""
    return 15 * len(textwrap.wrap(text, int(0.9 * width))) + 3


def fit_to_page(page: Worksheet) -> None:
    """Print across the width of one landscape page, under the sheet's name."""
    page.oddHeader.left.text = "&A"  # type: ignore[union-attr]
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToHeight = 0
    page.page_setup.fitToPage = True
