"""Cooperation in space: the dilemma, the kaleidoscope, taking turns and snowdrift."""

from ..challenge import Challenge
from ..lesson import CLOSE_UP, SIDE_BY_SIDE, Lecture, Lesson, Look

_DILEMMA = {"game": "dilemma", "temptation": 1.3, "sucker": -0.1}
_NO_CHANCE = _DILEMMA | {"update": "deterministic", "generations": 20}
_MOSTLY_C = _NO_CHANCE | {"size": 12, "start": "C=0.9 D=0.1"}
_KALEIDOSCOPE = {
    "game": "dilemma",
    "temptation": 1.85,
    "network": "moore",
    "self_play": "yes",
    "update": "deterministic",
    "size": 99,
    "generations": 220,
    "start": "invader D in C",
}

_LESSONS = (
    Lesson(
        "dilemma",
        "The dilemma",
        "Two players each choose to cooperate (C) or defect (D). On the lattice everyone plays "
        "this game with four neighbours, and adds up the earnings.",
        "One D lives among C. Who has the highest score?",
        ("The D", "The C beside it", "The C far from it"),
        0,
        "Click the D, a C beside it, and a C in the corner.",
        "The D scores 4 × 1.3 = 5.2, a C beside it 2.9, and any other C 4. D earns more than C "
        "whatever the other does, yet two D get 0 where two C get 1 each. That is the prisoner's "
        "dilemma.",
        {"": _NO_CHANCE | {"size": 5, "start": "invader D in C"}},
        look=CLOSE_UP._replace(buttons=(), numbers=()),
        partners=("D", "C"),
    ),
    Lesson(
        "clusters",
        "Cooperators stick together",
        "Now the C are few. After playing, everyone copies its best neighbour, if that one did "
        "better.",
        "Which cooperators spread?",
        ("Neither", "Only the block of four", "Both"),
        1,
        "Click a C and a D beside it on each lattice, then press Play.",
        "Only the block. The lone C scores −0.4 and is gone at once. In the block each C has two C "
        "beside it and scores 1.8; a D next door has one C to exploit and scores 1.3. So the D "
        "copy the C, and in 12 generations everyone cooperates.",
        {
            "Alone": _NO_CHANCE | {"size": 14, "start": "invader C in D"},
            "2 × 2": _NO_CHANCE | {"size": 14, "start": "cluster C in D side 2"},
        },
        speed=2,
        look=CLOSE_UP._replace(buttons=("play", "step", "reset"), tools=("explain", "paint")),
    ),
    Lesson(
        "space",
        "What space is for",
        "The same game and rule, twice, among 144 players of whom 90% cooperate. In one "
        "population everyone plays everyone; in the other, only four neighbours.",
        "Where does cooperation last?",
        ("In both", "Only where everyone meets", "Only on the lattice", "In neither"),
        2,
        "Press Step, then Play.",
        "Only on the lattice, where more than half go on cooperating. If everyone meets, a D has "
        "the same partners as a C and earns more from each: cooperation is gone in one generation. "
        "On the lattice a C has more C around it than a D has.",
        {"Everyone meets": _MOSTLY_C | {"network": "complete"}, "Lattice": _MOSTLY_C},
        speed=2,
        look=SIDE_BY_SIDE._replace(buttons=("play", "step", "reset", "seed")),
    ),
    Lesson(
        "kaleidoscope",
        "The kaleidoscope",
        "Nowak and May (1992) let everyone play eight neighbours and itself. A D earns 1.85 from "
        "a C, and the C gets 0. One D starts in the middle of 99 × 99 C.",
        "What does the one defector lead to?",
        ("It dies out", "Everyone defects", "A pattern that keeps changing"),
        2,
        "Press Play, then choose “who just changed” under Show.",
        "A pattern that is new in each of these 220 generations. No rule involves chance, and all "
        "move at once, so it keeps every symmetry of the square. From generation 100 on about a "
        "third cooperate, on average. A random start with 90% C gives the same third, with no "
        "symmetry.",
        {"": _KALEIDOSCOPE},
        speed=10,
        look=Look(buttons=("play", "step", "reset"), tools=("show",)),
    ),
    Lesson(
        "taking-turns",
        "Taking turns",
        "The kaleidoscope needs a clock that everyone obeys. In the second run players are drawn "
        "at random and update one by one, each seeing what the last has done.",
        "What does taking turns do?",
        ("Nothing", "The symmetry goes, but a third still cooperate", "Cooperation dies out"),
        2,
        "Press Play.",
        "Cooperation dies out: the symmetry goes at once, and under 1% cooperate by the end. So a "
        "result can hang on a detail of the model. But space still helps: lower the temptation "
        "to 1.65 and press Reset, and more than half cooperate, even in turns.",
        {"All at once": _KALEIDOSCOPE, "In turns": _KALEIDOSCOPE | {"schedule": "asynchronous"}},
        speed=20,
        look=SIDE_BY_SIDE._replace(controls=("temptation",)),
    ),
    Lesson(
        "snowdrift",
        "Snowdrift",
        "Two drivers are stuck in the snow: if the other will not dig, you had better. So now a C "
        "gets 0.4 from a D, and the D gets 1.6. If everyone met everyone, 40% would cooperate "
        "(the dashed line). Players copy a random neighbour, with noise.",
        "How many cooperate on the lattice?",
        ("More than 40%", "About 40%", "Fewer than 40%"),
        2,
        "Press Play.",
        "Fewer: about 20%. Here it pays to do the opposite of your neighbours, but copying puts "
        "like beside like, so cooperators lose the edge that they had when rare. Space is not "
        "always bad here, either: with T = 1.2 and S = 0.8 nearly all cooperate, against 80% if "
        "everyone met.",
        {
            "": {"game": "dilemma", "temptation": 1.6, "sucker": 0.4}
            | {"size": 60, "generations": 200, "mutation_rate": 0}
        },
        speed=20,
        look=Look(charts=("shares",), matrix=True, controls=("temptation", "sucker"), theory=True),
    ),
)

_CHALLENGE = Challenge(
    "cooperation-challenge",
    "Buy cooperation",
    "With noise and mutation, this prisoner's dilemma ends in defection. You may add θ to the "
    "score of each C, while the share of C (among all, or among its neighbours) is at most your "
    "threshold.",
    {"game": "dilemma", "temptation": 1.4, "sucker": -0.2, "size": 30, "generations": 150},
    goal=0.9,
    targets=("C",),
    thresholds={"population": (0.2, 0.4, 0.6, 0.8, 1), "neighbourhood": (0, 0.25, 0.5, 0.75)},
    thetas=(0.5, 1, 1.5, 2, 3, 4, 6, 10),
    cheapest={"scheme": "neighbourhood", "threshold": 0.75, "theta": 4},
)

COOPERATION = Lecture("cooperation", "Cooperation in space", _LESSONS, _CHALLENGE)
