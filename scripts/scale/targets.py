"""What Ontomill aims at, in the order of the last table."""

from dataclasses import dataclass

# The size at which the targets are set.
MAIN_SIZE = 1_000_000


@dataclass(frozen=True)
class Target:
    measure: str
    # It has a place for the limit.
    wording: str
    limit: float


PEERS = Target("sparq and shifty / native", "at least {:g}", 10)
PARSING = Target("Native / parsing alone", "at most {:g}", 2.5)
BROWSER = Target("Browser / native", "at most {:g}", 2)
EDIT = Target("One edit, 95th percentile", "at most {:g} ms", 50)
ADDITION = Target(
    "Adding a class, a rule, a constraint",
    "{:g} ms, plus the reached parts' share of the loading",
    EDIT.limit,
)
GROWTH = Target("Growth of time and memory", "at most {:g} times for 10 times the data", 12)
MEMORY = Target("Bytes per stored triple", "at most {:g}", 100)
TAB = Target("Stored triples in a tab", "{:,.0f} load, and can be edited", 10_000_000)
TASK = Target("The page thread's longest task", "at most {:g} ms", 50)
FIRST_DOWNLOAD = Target("Download until the start page is usable", "under {:g} kB", 600)
DOWNLOAD = Target("Download in all", "under {:,g} kB", 3000)

ALL = [PEERS, PARSING, BROWSER, EDIT, ADDITION, GROWTH, MEMORY, TAB, TASK, FIRST_DOWNLOAD, DOWNLOAD]
