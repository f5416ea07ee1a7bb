"""Read dates, weeks and months, in figures or in words."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise

from epikit.data.reader.remarks import Remarks
from epikit.data.reader.words import WEEK, key, words
from epikit.errors import DataError

_CLOCK = re.compile(r"(?<=\d)(T|,? +(à |at )?)\d\d?[:h]\d\d.*")
_SPAN = re.compile(
    r"(?:(?:semaine|week|s|w) ?\d*\W+)?(?:du |of |from )?"
    r"(?P<start>\d\d?[/.]\d\d?[/.]\d{4}|\d{4}-\d\d-\d\d)(?=$|\)| ?(au|to|-|–) ?\d)",
    re.IGNORECASE,
)
_WEEK_WORDS = WEEK | {"w", "s", "ew"}
_SMALL_WORDS = {"er", "st", "nd", "rd", "th", "le", "de", "du", "of", "epi", "n", "no"}
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)


@dataclass(frozen=True)
class Written:
    """A date as it is written. If `either_way`, its day and month may have to be swapped."""

    year: int | None
    month: int = 1
    day: int = 1
    week: int | None = None
    either_way: bool = False

    def on_calendar(self, dayfirst: bool = True) -> datetime.date | None:
        """Return the date, or None if there is no such day."""
        year = self.year or 2020  # a leap year with 53 weeks admits every date
        swap = self.either_way and not dayfirst
        try:
            if self.week is not None:
                return datetime.date.fromisocalendar(year, self.week, 1)
            return datetime.date(
                year, *((self.day, self.month) if swap else (self.month, self.day))
            )
        except (ValueError, OverflowError):
            return None


@cache
def _calendar_words() -> tuple[dict[str, int], set[str]]:
    """Return the number of each month's name, and the names of the weekdays."""
    from babel import Locale

    months = {"sept": 9, "fev": 2, "jul": 7}
    weekdays = set()
    for locale in map(Locale.parse, ("en", "fr", "es", "pt", "ar", "ar_DZ", "ar_MA")):
        for width in ("wide", "abbreviated"):
            months |= {key(name): n for n, name in locale.months["format"][width].items()}
            weekdays |= {key(name) for name in locale.days["format"][width].values()}
    return months, weekdays


def _full_year(digits: str) -> int:
    return int(digits) if len(digits) > 2 else int(digits) + (2000 if int(digits) < 69 else 1900)


@lru_cache(maxsize=8192)
def parse(text: str) -> Written | None:
    """Take a date apart, or return None if the text is not shaped like one."""
    parts = [part for part in words(_CLOCK.sub("", text[:80])) if part not in _SMALL_WORDS]
    numbers = [part for part in parts if part.isdecimal()]
    names = [part for part in parts if not part.isdecimal()]
    if any(len(number) not in (1, 2, 4) for number in numbers):
        return None
    years = [int(number) for number in numbers if len(number) == 4]
    small = [int(number) for number in numbers if len(number) < 4]
    year = years[0] if years else None
    if len(years) > 1 or (year is not None and not 1500 <= year <= 2200):
        return None
    if names and set(names) <= _WEEK_WORDS:
        return Written(year, week=small[0]) if len(small) == 1 else None
    if names:
        months, weekdays = _calendar_words()
        if names[0] in weekdays and (len(names) > 1 or names[0] not in months or len(numbers) > 2):
            names = names[1:]
        if names:
            if len(names) > 1 or names[0] not in months or len(numbers) > 2:
                return None
            if len(small) == 2:
                if not parts[-1].isdecimal():
                    return None  # "16-22 mars" is a span of days, not a day in 2022
                year = _full_year(numbers[1])
            return Written(year, months[names[0]], small[0] if small else 1)
    if len(small) == 1 and year and re.search("[-/]", text):
        return Written(year, small[0])
    if len(numbers) == 3 and len(numbers[0]) == 4:
        return Written(year, small[0], small[1])
    if len(numbers) == 3 and len(numbers[1]) < 4:
        return Written(_full_year(numbers[2]), small[1], small[0], either_way=True)
    if len(numbers) == len(small) == 2 and "/" in text:
        return Written(None, small[1], small[0], either_way=True)
    return None


def is_date(text: str) -> bool:
    """Say whether the text is a date in one order or the other."""
    if text.isdecimal():  # most cells of a wide table, and slow to take apart
        return False
    written = parse(text)
    return bool(written and (written.on_calendar(True) or written.on_calendar(False)))


def is_day(text: str) -> bool:
    """Say whether the text gives one day in full, rather than a week or a month."""
    text = plain_date(text)
    written = parse(text)
    return bool(written and written.week is None and len(words(text)) > 2)


def plain_date(text: str) -> str:
    """Rewrite what is a date only in a column of dates: 20200331, a spreadsheet's 43921, a span."""
    if match := _SPAN.match(text):
        return match["start"]
    if match := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        return "-".join(match.groups())
    if match := re.fullmatch(r"([2-5]\d{4})([.,]\d+)?", text):
        return str(_SPREADSHEET_EPOCH + datetime.timedelta(int(match[1])))
    return text


def read_dates(
    texts: Iterable[str], dayfirst: bool | None, year: int | None, remarks: Remarks
) -> dict[str, datetime.date]:
    """Read a column's distinct texts together. Those that are not dates are left out."""
    written = {text: found for text in texts if is_date(text) and (found := parse(text))}
    _check_year_comes_last(written)
    _check_not_seasons(written)
    if dayfirst is None:
        dayfirst = _day_comes_first(written, remarks)
    _check_not_half_converted(written)
    written |= _with_years({t: w for t, w in written.items() if w.year is None}, dayfirst, year)
    if any(found.week is not None for found in written.values()):
        remarks.inferred.append("ISO weeks, dated by their Monday")
    dates = {}
    for text, found in written.items():
        if not (date := found.on_calendar(dayfirst)):
            cause = f"with dayfirst={dayfirst}" if found.either_way else f"in {found.year}"
            raise DataError(f"There is no date {text!r} {cause}. Correct the file or the argument.")
        dates[text] = date
    return dates


def _check_not_seasons(texts: Iterable[str]) -> None:
    """Refuse 2001-02, 2002-03 and so on: they would pass for months, thirteen months apart."""
    pairs = [re.fullmatch(r"(\d{4})[-/](\d\d)", text) for text in texts]
    seasons = [pair[0] for pair in pairs if pair and (int(pair[1]) + 1) % 100 == int(pair[2])]
    if len(seasons) == len(pairs) > 1:
        raise DataError(
            f"Dates such as {seasons[0]!r} look like seasons, which span two years. "
            "Write the first date of each, such as 2001-10-01."
        )


def _day_comes_first(written: dict[str, Written], remarks: Remarks) -> bool:
    unclear = {t: w for t, w in written.items() if w.either_way and w.day != w.month}
    if not unclear:
        return True
    day_first = next((text for text, found in unclear.items() if found.day > 12), None)
    month_first = next((text for text, found in unclear.items() if found.month > 12), None)
    if day_first and month_first:
        raise DataError(
            f"The dates mix two orders: {day_first!r} has the day first and {month_first!r} the "
            "month. No value of dayfirst= fits both, so correct the file."
        )
    if not day_first and not month_first:
        raise DataError(
            f"Dates such as {next(iter(unclear))!r} can be read in two ways. Give dayfirst=True "
            "if the day comes first, or dayfirst=False if the month does."
        )
    remarks.inferred.append("day first" if day_first else "month first")
    return bool(day_first)


def _check_year_comes_last(written: dict[str, Written]) -> None:
    short = {t: w for t, w in written.items() if w.either_way and not re.search(r"\d{4}", t)}
    years, days = {w.year for w in short.values()}, {w.day for w in short.values()}
    if len(years) > len(days) and any(w.month <= 12 < w.day for w in short.values()):
        raise DataError(
            f"In dates such as {next(iter(short))!r} the year may come first, which dayfirst= "
            "cannot say. Write the years with four digits."
        )


def _check_not_half_converted(written: dict[str, Written]) -> None:
    """A spreadsheet set to another country swaps the dates that it can, and leaves the rest."""
    left = [w for w in written.values() if w.either_way]
    converted = [w for w in written.values() if not w.either_way]
    if (
        not left
        or any(w.day > 12 for w in converted)
        or any(max(w.day, w.month) < 13 for w in left)
    ):
        return
    if len({w.month for w in converted}) > len({w.day for w in converted}):
        raise DataError(
            "A spreadsheet seems to have swapped day and month in the dates up to the 12th, and "
            "left the others as text. dayfirst= cannot mend that: read the original CSV file."
        )


def _with_years(
    written: dict[str, Written], dayfirst: bool, year: int | None
) -> dict[str, Written]:
    """Give `year` to dates that have none, and the next year to those past New Year."""
    if not written:
        return {}
    if year is None:
        raise DataError(
            f"Dates such as {next(iter(written))!r} have no year. Give the year of the earliest "
            "one with year=, such as year=2020."
        )
    days = [(w.on_calendar(dayfirst) or datetime.date.min).toordinal() for w in written.values()]
    steps = [after - before for before, after in pairwise(days)]
    years = [year] * len(days)
    for direction in (1, -1):  # oldest first, then newest first
        back = [i for i, step in enumerate(steps) if step * direction < 0]
        if len(back) == 1 and abs(steps[back[0]]) > 270 and (days[0] - days[-1]) * direction > 0:
            years = [year + ((i > back[0]) == (direction == 1)) for i in range(len(days))]
    return {t: replace(w, year=y) for (t, w), y in zip(written.items(), years, strict=True)}
