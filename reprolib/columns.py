"""Find the header of a grid, and the column that plays each role."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from .errors import DataError
from .grid import Grid, Row

# A cell that starts like a number or a set, or stands for a missing value, is data. Its row is
# then never skipped as a title or header, even if it turns out to be unreadable.
_DATA = re.compile(
    r"[-+−{\[(<>]?\s*[.,]?\d[^a-z]*(e[-+]?\d+|\s*[a-z%]{1,2})?|n/?a|nan|[-+]?inf|#\S+[!?a]"
)
_COUNTERS = {"", "i", "id", "no", "nr", "index", "row", "unit", "rownames", "unnamed0"}
_CENSORING = re.compile("cens|status|event|observed|failed|suspend|delta")


def key(name: str) -> str:
    """A column's name without its case, punctuation or bracketed unit."""
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\w)\s*[(\[].*[)\]]$", "", name.casefold()))


def _is_data(row: Row) -> bool:
    return any(_DATA.fullmatch(cell.casefold()) for cell in row.cells[:2]) or (
        sum(bool(_DATA.fullmatch(cell.casefold())) for cell in row.cells) > 1
    )


@dataclass(frozen=True)
class Layout:
    """The rows of data, every column's name, and the columns that play the roles."""

    grid: Grid
    rows: list[Row]
    names: list[str]
    roles: dict[str, int]

    def cell(self, row: Row, role: str) -> str:
        index = self.roles[role]
        return row.cells[index] if index < len(row.cells) else ""

    def error(self, row: Row, role: str, cause: object) -> DataError:
        return self.grid.error(row, cause, self.names[self.roles[role]])


def find_layout(
    grid: Grid,
    needed: tuple[str, str],
    chosen: Mapping[str, str | None],
    aliases: Mapping[str, Collection[str]],
    ignore: Collection[str],
) -> Layout:
    """Give each role the column that the user chose, or else one with a usual name."""
    header, rows = _split(grid, [{key(chosen[r] or r), *aliases[r]} for r in needed])
    names = header.cells if header else _letters(max(len(row.cells) for row in rows))
    top = header or rows[0]

    def find(wanted: Collection[str], exact: str | None = None) -> list[int]:
        same = [i for i, name in enumerate(names) if name.casefold() == (exact or "\0").casefold()]
        return same or [i for i, name in enumerate(names) if key(name) in wanted]

    def named(name: str) -> list[int]:
        if not (found := find({key(name)}, name)):
            raise grid.error(top, f"there is no column {name!r}; the columns are {names}")
        return found

    taken = {i for name in ([ignore] if isinstance(ignore, str) else ignore) for i in named(name)}
    roles: dict[str, int] = {}
    # The user's choices go first, so that a usual name cannot claim a chosen column.
    for role in sorted(chosen, key=lambda role: chosen[role] is None):
        if (name := chosen[role]) is not None:
            found = named(name)
        else:
            usual = {key(role), *aliases[role]}
            found = [i for i in find(usual) if header and i not in taken]
        if len(found) > 1:
            listed = [names[index] for index in found]
            raise grid.error(top, f"{role} could be any of {listed}; choose one with {role}=")
        if found:
            roles[role] = found[0]
            taken.add(found[0])

    filled = {index for row in rows for index, cell in enumerate(row.cells) if cell}
    spare = [index for index in range(len(names)) if index in filled - taken]
    for index in spare:
        if _CENSORING.search(key(names[index])):
            options = ", ".join(f"{role}=" for role in chosen if role not in needed)
            cause = f"this looks like censoring; name it with one of {options} or with ignore="
            raise grid.error(top, cause, names[index])
    missing = [role for role in needed if role not in roles]
    spare = [i for i in spare if not (header and key(names[i]) in _COUNTERS)]
    if missing and len(spare) != len(missing):
        options = " and ".join(f"{role}=" for role in missing)
        raise grid.error(top, f"choose among the columns {names} with {options}")
    roles.update(zip(missing, spare, strict=False))
    if roles[needed[0]] == roles[needed[1]]:
        raise grid.error(top, f"{needed[0]} and {needed[1]} are the same column")
    return Layout(grid, rows, names, roles)


def _split(grid: Grid, expected: list[set[str]]) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of data. What is above the header is a title."""
    rows = grid.rows
    for index, row in enumerate(rows):
        keys = {key(cell) for cell in row.cells}
        if len(row.cells) > 1 and all(keys & names for names in expected):
            start = index + 1
            break
        if len(row.cells) > 1 and all(_DATA.fullmatch(c.casefold()) for c in row.cells if c):
            start = index
            while start and _is_data(rows[start - 1]):
                start -= 1
            break
    else:
        start = next((i for i, row in enumerate(rows) if _is_data(row)), len(rows))
    if start == len(rows):
        raise grid.error(rows[-1], "the file ends with no row of data")
    if start and sum(map(bool, rows[start - 1].cells)) > 1:
        return rows[start - 1], rows[start:]
    return None, rows[next((i for i, row in enumerate(rows[:start]) if _is_data(row)), start) :]


def _letters(count: int) -> list[str]:
    """Spreadsheet names for the columns of a file that has no header."""
    return [_letter(index) for index in range(count)]


def _letter(index: int) -> str:
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
