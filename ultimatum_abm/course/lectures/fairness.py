"""Fairness and the investor: the paper's model. Released links point at these runs."""

from ..challenge import Challenge
from ..lesson import CLOSE_UP, WITH_BILL, Lecture, Lesson

_NO_CHANCE = {"update": "deterministic", "generations": 10}
_POPULATION = {"scheme": "population", "threshold": 0.6, "theta": 0.3}

_LESSONS = (
    Lesson(
        "one-game",
        "One game",
        "Two players share a prize of 1. One offers the other 0.5 (H) or 0.1 (L). The other "
        "demands at least 0.5 (H) or 0.1 (L); if the offer is less, both get nothing. A strategy "
        "names the offer, then the demand. Each takes both roles and earns the mean.",
        "HL offers half and accepts anything. LL offers little and accepts anything. "
        "Who earns more when they meet?",
        ("HL", "LL", "They earn the same"),
        1,
        "Click the HL in the middle, then an LL beside it, and compare what each gets from the "
        "other.",
        "LL earns 0.7 and HL 0.3. When HL proposes, each gets 0.5; when LL proposes, it keeps 0.9. "
        "HH would refuse that offer, and then both earn 0.25: refusing costs a little, and takes "
        "away all of LL's lead.",
        {"": _NO_CHANCE | {"size": 5, "start": "invader HL in LL"}},
        speed=1,
        look=CLOSE_UP._replace(buttons=(), numbers=()),
        partners=("HH", "LL", "LH", "HL"),
    ),
    Lesson(
        "lone-invader",
        "A lone invader",
        "Each player meets its four neighbours and adds up its earnings. Then it copies its best "
        "neighbour, if that one did better. Here one HH lives among LL.",
        "HH and LL earn the same against each other. What becomes of the lone HH?",
        ("It spreads", "It stays alone", "It disappears"),
        2,
        "Click the cells to see their scores, then press Step.",
        "It is gone after one generation. HH scores 4 × 0.25 = 1. Each neighbour has three other "
        "LL to play with and scores 1.75. Nothing earns as much against LL as LL does, which "
        "makes it evolutionarily stable, and no lone invader spreads. Try painting the others: HL "
        "goes too; LH hangs on, by hurting its neighbours more than itself.",
        {"": _NO_CHANCE | {"size": 9, "start": "invader HH in LL"}},
        speed=1,
        look=CLOSE_UP._replace(tools=("explain", "paint")),
    ),
    Lesson(
        "safety-in-numbers",
        "Safety in numbers",
        "Now the HH come in blocks, and earn 0.5 from each other. The rule is the same: copy your "
        "best neighbour if it did better.",
        "Which block survives?",
        ("Neither", "Only the large one", "Both"),
        1,
        "Click a cell on the edge of each block, then press Play. Then paint shapes that survive.",
        "Only the large one. In the small block every HH scores 1.5, below the 1.75 of the LL next "
        "door. On the large block's edge an HH scores 1.75, and its best neighbour is an HH inside "
        "with 2; only two corner cells are lost. The shelter is fragile: if players copy with "
        "noise, as they do from here on, this block wears away too.",
        {
            "2 × 2": _NO_CHANCE | {"size": 14, "start": "cluster HH in LL side 2"},
            "6 × 6": _NO_CHANCE | {"size": 14, "start": "cluster HH in LL side 6"},
        },
        speed=2,
        look=CLOSE_UP._replace(buttons=("play", "step", "reset"), tools=("explain", "paint")),
        ties="Why two corners, and not four? Beside each corner an HH and an LL tie at 1.75, and a "
        "tie goes to the neighbour above. For the top corners that is an LL; for the bottom ones, "
        "an HH.",
    ),
    Lesson(
        "whom-to-pay",
        "Whom to pay",
        "10,000 players start at random, copy with noise, and now and then mutate. An investor "
        "wants fair offers. It adds 0.3 to the score of every player in its target, for as long "
        "as the target is at most 60% of all players.",
        "Which target buys more fair offers?",
        ("HH alone", "Every fair proposer, HH and HL", "It makes no difference"),
        0,
        "Press Play, and watch what happens after each payment stops.",
        "HH alone: over many seeds it gives more than 90% fair offers, against less than 75%, and "
        "on average it costs less. Paying HL props up players whom LL exploits, so LL keeps its "
        "hold. In the first run that investor must step in three more times, last in generation "
        "23. Then fair offers stay between 60% and 75%, so it never pays again.",
        {"Pay HH": _POPULATION, "Pay HH and HL": _POPULATION | {"target": "HH+HL"}},
        look=WITH_BILL._replace(tools=()),
    ),
    Lesson(
        "what-to-watch",
        "What to watch",
        "Both investors pay 0.1 to HH players. One pays them all, always: its threshold on the "
        "whole population is 100%. The other looks at neighbourhoods, and pays only an HH with at "
        "most one HH beside it.",
        "Both reach 99% fair offers. How do their bills compare?",
        (
            "They are about equal",
            "Paying all costs 10 times as much",
            "Paying all costs 100 times as much",
        ),
        2,
        "Press Play, then choose “who was paid” under Show.",
        "Paying all costs more than 100 times as much. Nearly all of that money goes to players "
        "inside fair regions, who need no help. Watching the population can be cheap too, if you "
        "ask for less: a threshold of 30% with a payment of 0.3 costs under 1,000, but on average "
        "leaves more than one offer in twenty unfair.",
        {
            "Population": {"scheme": "population", "threshold": 1},
            "Neighbourhood": {"scheme": "neighbourhood"},
        },
        look=WITH_BILL,
    ),
    Lesson(
        "mutation",
        "Mutation and the bill",
        "The neighbourhood investor again, paying 0.2. On the left one player in 10,000 tries a "
        "random strategy each generation; on the right, one in five.",
        "What does frequent mutation do to the cost?",
        ("It levels off, as on the left", "It keeps growing", "It falls to nothing"),
        1,
        "Press Play, and watch the two bills.",
        "It keeps growing. With rare mutation nearly all is spent in the first 100 generations, "
        "and fairness then holds. With frequent mutation new lonely HH appear all the time, the "
        "investor pays in every generation, and fairness stays under 80%. No payment could make "
        "it 100%: half of all mutants make unfair offers.",
        {
            "μ = 0.0001": {"scheme": "neighbourhood", "theta": 0.2, "mutation_rate": 1e-4},
            "μ = 0.2": {"scheme": "neighbourhood", "theta": 0.2, "mutation_rate": 0.2},
        },
        look=WITH_BILL._replace(tools=()),
    ),
)

_CHALLENGE = Challenge(
    "fairness-challenge",
    "Buy fairness",
    "A restless lattice of 30 × 30: each generation, one player in eight mutates.",
    {"size": 30, "generations": 150, "mutation_rate": 0.125},
    goal=0.9,
    targets=("HH", "HH+HL", "HH+LH"),
    thresholds={"population": (0.6, 0.8, 1), "neighbourhood": (0, 0.25, 0.5, 0.75)},
    thetas=(0.1, 0.2, 0.4, 0.8),
    cheapest={"scheme": "neighbourhood", "target": "HH+LH", "threshold": 0.5, "theta": 0.2},
)

FAIRNESS = Lecture("fairness", "Fairness and the investor", _LESSONS, _CHALLENGE)
