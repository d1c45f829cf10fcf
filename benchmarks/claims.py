"""What the five papers claim, as cells of their tables."""

from itertools import product

from benchmarks.scorecard import Cells, Claim, Figures, Pair


def cells(rows: str, columns: str) -> Figures:
    """Both are lists with bars between them."""
    return lambda at: [at(*cell) for cell in product(rows.split("|"), columns.split("|"))]


def less(one: Pair, other: Pair) -> Pair:
    return Pair(round(one.ours - other.ours, 2), round(one.paper - other.paper, 2))


def behind_ssp3(methods: str) -> Figures:
    """The bounds differ, and so only differences between gaps can be compared."""
    return lambda at: [
        less(at(f"{method},AVG", column), at("SSP 3,AVG", column))
        for method, column in product(methods.split("|"), ("B1 Gap", "B2 Gap", "B3 Gap"))
    ]


def best_within(seconds: int, method: str) -> Figures:
    def figures(at: Cells) -> list[Pair]:
        grid = product((100, 200, 500, 1000, 2000), ("B1", "B2", "B3"))
        pairs = [at(f"{seconds},{n}", f"{name} {method} Best") for n, name in grid]
        return [Pair(sum(p.ours for p in pairs), sum(p.paper for p in pairs))]

    return figures


def savings(at: Cells) -> list[Pair]:
    """The paper gives these two ratios in words."""
    column = "Evaluations to one bin over"
    return [
        Pair(
            round(
                at.ours(f"none,{children}", column) / at.ours(f"separators,{children}", column), 2
            ),
            ratio,
        )
        for children, ratio in ((10, 4), (20, 2))
    ]


def never(reduction: str) -> Figures:
    return cells("|".join(f"{reduction},{children}" for children in (10, 20, 50, 100)), "% opt")


HARD = "|".join(f"hard{k}" for k in range(10))
SOLVED = "|".join(f"hard{k}" for k in range(10) if k not in (2, 3))
CLASSES = "u_120|u_250|u_500|u_1000|t_60|t_120|t_249|t_501|set_1|set_2|set_3"
FITS = "Falk-BFD|Falk-FFD|Exon-BFD|Exon-FFD"
HYBRIDS = "Falk-MBS-BFD|Falk-MBS-FFD|Exon-MBS-BFD|Exon-MBS-FFD"
GGAS = f"{FITS}|{HYBRIDS}"
CLAIMS = [
    Claim("rohlfshagen-1", "How often each instance is solved", cells(HARD, "%"), 100, 50),
    Claim("rohlfshagen-1", "The evaluations that it takes", cells(SOLVED, "Avg FE")),
    Claim(
        "rohlfshagen-2",
        "The GA solves 8, and HI_BP all 10",
        cells("Exon Shuffling GA|HI_BP", "Solved"),
        10,
    ),
    Claim(
        "rohlfshagen-2",
        "MBS, MBS' and the fit rules solve none",
        cells("MBS|MBS'|FFD|BFD|WFD", "Solved"),
        exact=True,
    ),
    Claim(
        "rohlfshagen-2", "B2F and FFD-B2F solve none", cells("B2F|FFD-B2F", "Solved"), exact=True
    ),
    Claim(
        "rohlfshagen-2",
        "Perturbation and VNS solve at most 2",
        cells("Perturbation MBS'|VNS|Perturbation MBS' & VNS", "Solved"),
        10,
    ),
    Claim("stawowy-1", "89.6% of all runs are optimal", cells("All", "% opt"), 100, 13700),
    Claim(
        "stawowy-1", "The rates on Scholl's sets 1 and 2", cells("set_1|set_2", "% opt"), 100, 4800
    ),
    Claim("stawowy-1", "The rate on set_3", cells("set_3", "% opt"), 100, 100),
    Claim(
        "stawowy-1",
        "The rates on u_120, u_500 and u_1000",
        cells("u_120|u_500|u_1000", "% opt"),
        100,
        200,
    ),
    Claim("stawowy-1", "All runs on u_250 are optimal", cells("u_250", "% opt"), exact=True),
    Claim(
        "stawowy-1",
        "The rates on t_60, t_120 and t_249",
        cells("t_60|t_120|t_249", "% opt"),
        100,
        200,
    ),
    Claim("stawowy-1", "The rate on t_501", cells("t_501", "% opt"), 100, 200),
    Claim(
        "stawowy-1",
        "The evaluations on the triplets",
        cells("t_60|t_120|t_249|t_501", "Gen_o mean"),
    ),
    Claim(
        "stawowy-2",
        "The rates on the triplets after 1.5 million evaluations",
        cells("1500000", "t_60|t_120|t_249|t_501"),
        100,
        200,
    ),
    Claim(
        "stawowy-2", "The same on Scholl's sets 1 and 2", cells("1500000", "set_1|set_2"), 100, 4800
    ),
    Claim("stawowy-figure-2", "Separator removal needs 4 and 2 times fewer evaluations", savings),
    Claim("stawowy-figure-2", "Reeves' rule never reaches an optimum", never("reeves"), exact=True),
    Claim("stawowy-figure-2", "Nor does MTRP", never("mtrp"), exact=True),
    Claim("stawowy-figure-2", "Nor does the search without reduction", never("none"), exact=True),
    Claim(
        "stawowy-figure-2",
        "Success falls as λ grows past 20",
        cells("separators,20|separators,50|separators,100", "% opt"),
        100,
        200,
    ),
    Claim("alvim-1", "HI_BP solves all 1370", cells("Total", "HI_BP opt"), exact=True),
    Claim("alvim-1", "Perturbation and VNS solve 1329", cells("Total", "VNS opt"), 1370),
    Claim("alvim-2", "HI_PCmax solves 735 of 780", cells("Total", "opt"), 780, 780),
    Claim("alvim-groups", "L_ϑ proves 37 of Group III", cells("Group-III", "by L_theta")),
    Claim("alvim-groups", "L_ϑ proves 18 of Group II", cells("Group-II", "by L_theta")),
    Claim("alvim-groups", "HI_BP solves 97.9% of Group IV", cells("Group-IV", "% opt"), 100, 14500),
    Claim(
        "alvim-phases",
        "Redistribution alone solves 472 of 581, in percent",
        cells("HI_BP without tabu search", "% opt"),
        100,
    ),
    Claim("alvim-phases", "DWSFD solves 556 of 780", cells("DWSFD", "opt"), 780, 780),
    Claim(
        "dokeroglu-3", "The optima, over the population sizes", cells(GGAS, "Average opt"), 100, 500
    ),
    Claim(
        "dokeroglu-4",
        "The optima, over the numbers of generations",
        cells(GGAS, "Average opt"),
        100,
        500,
    ),
    Claim("dokeroglu-6", "FFD and BFD on set_2", cells("FFD|BFD", "Optimal"), 480),
    Claim("dokeroglu-6", "The GGAs with a fit rule on set_2", cells(FITS, "Optimal"), 480),
    Claim("dokeroglu-6", "Exon-MBS-BFD on set_2", cells("Exon-MBS-BFD", "Optimal"), 480),
    Claim("dokeroglu-6", "All the GGAs with MBS on set_2", cells(HYBRIDS, "Optimal"), 480),
    Claim("dokeroglu-7", "The GGAs with MBS on set_1", cells(HYBRIDS, "Optimal"), 720),
    Claim("dokeroglu-8", "40 islands solve 1167 of 1318", cells("Total", "Optimal"), 1318),
    Claim(
        "dokeroglu-9",
        "The islands, FFD, MBS' and B2F on hard28",
        cells("Parallel Exon-MBS-BFD|First Fit Decreasing|MBS'|Best-two-fit", "Avg dev %"),
    ),
    Claim("dokeroglu-9", "MBS on hard28", cells("MBS", "Avg dev %")),
    Claim("dokeroglu-9", "BFD on hard28", cells("Best Fit Decreasing", "Avg dev %")),
    Claim("dokeroglu-scaling", "200 processors find 20% more optima", cells("200", "Gain %")),
    Claim(
        "haouari-1",
        "The gaps of the constructive methods",
        cells("FFD,AVG|BFD,AVG|SSP 1,AVG|SSP 2,AVG|SSP 3,AVG|SSP 4,AVG", "Gap"),
    ),
    Claim("haouari-1", "The gap of the GA", cells("GEN,AVG", "Gap")),
    Claim("haouari-1", "The gap of SC", cells("SC,AVG", "Gap")),
    Claim(
        "haouari-2",
        "How far the other SSP methods are from SSP 3",
        behind_ssp3("SSP 1|SSP 2|SSP 4"),
    ),
    Claim("haouari-2", "The same for SC and the GA", behind_ssp3("SC|GEN")),
    Claim("haouari-2", "The same for FFD", behind_ssp3("FFD")),
    Claim("haouari-2", "The same for BFD", behind_ssp3("BFD")),
    Claim("haouari-3", "Within 10 s, SC is best on 133 of 150", best_within(10, "SC"), 150, 150),
    Claim("haouari-3", "Within 1 s, the GA is best on 96", best_within(1, "GA"), 150, 150),
    Claim(
        "haouari-small",
        "The GA solves the small instances of B1 and B3",
        cells("B1|B3", "Opt"),
        50,
        50,
    ),
]
