"""How a stored sweep differs from another, in words."""

from ..network import Network
from ..parameters import Parameters
from ..plans.plan import Plan
from ..text.parsing import written
from ..user_classes.records import Rules
from ..user_classes.syntax import edited_definitions
from .manifest import MANIFEST, Manifest


def changed_rules(stored: Plan, plan: Plan) -> str:
    """How the user's classes, edits or defaults differ between the plans; empty if they do not."""
    if stored.rules.edits != plan.rules.edits:
        differing = dict(set(stored.rules.edits) ^ set(plan.rules.edits))
        return f"{' and '.join(sorted(differing))} had other code then"
    for role in ("investor", "player"):
        then, now = getattr(stored.rules, role), getattr(plan.rules, role)
        names = [own.name if own else "the built-in one" for own in (then, now)]
        if names[0] != names[1]:
            return f"the {role} was {names[0]}, not {names[1]}"
        for name in edited_definitions(then.source, now.source) if then and now else ():
            return f"{name} has been edited (its earlier source is in {MANIFEST})"
    # A stored run is known by how it departs from the defaults.
    before, after = (_defaults(either.rules) for either in (stored, plan))
    for name in (name for name in before if after.get(name, before[name]) != before[name]):
        return f"the default of {name} was {before[name]}, not {after[name]}"
    return ""


def _defaults(rules: Rules) -> dict[str, str]:
    defaults = (*rules.defaults, *((field.name, field.default) for field in rules.fields))
    return {name: written(value) for name, value in defaults}


def missing_from(plan: Plan, stored: Plan, key: int, replicate: int) -> str:
    """Why a stored run, of the scenario with this key, is not one of the plan's."""
    if (stored.picks or plan.picks) and key in plan.distinct:
        return f"replicate {replicate} of {scenario_in_words(plan.distinct[key])}"
    if stored.seed != plan.seed and not (stored.picks or plan.picks):
        return f"their seed is {stored.seed}, not {plan.seed}"
    if key in plan.distinct and replicate >= plan.replicates:
        return f"the sweep was started with {stored.replicates} replicates, not {plan.replicates}"
    if key not in stored.distinct or key in plan.distinct:
        return f"{MANIFEST} does not list them either"
    return _edited_file(stored, plan) or scenario_in_words(stored.distinct[key])


def disagreement(one: Manifest, other: Manifest) -> str:
    """How two manifests differ; empty if they are parts of one sweep."""
    settings = {
        "seed": (one.plan.seed, other.plan.seed),
        "replicates": (one.plan.replicates, other.plan.replicates),
        "history_every": (one.history_every, other.history_every),
    }
    for name, (first, second) in settings.items():
        if first != second:
            return f"{name} is {written(first)} in one and {written(second)} in the other"
    if changed := changed_rules(one.plan, other.plan) or _edited_file(one.plan, other.plan):
        return changed
    ours, theirs = ([scenario_in_words(s) for s in m.plan.scenarios] for m in (one, other))
    if odd := set(ours) ^ set(theirs):
        return f"only one has the scenario of {min(odd)}"
    if ours != theirs or one.plan.picks != other.plan.picks:
        return "their plans list the runs in a different order, or with different seeds"
    return ""


def scenario_in_words(scenario: Parameters) -> str:
    values = scenario.departures().items()
    return ", ".join(f"{name} = {written(value)}" for name, value in values) or "the defaults"


def _edited_file(stored: Plan, plan: Plan) -> str:
    for name in sorted(stored.files.keys() & plan.files.keys()):
        if stored.files[name] != plan.files[name]:
            return f"{name.partition(':')[2]} has been edited"
    then, now = (
        {s.network for s in either.scenarios if isinstance(s.network, Network)}
        for either in (stored, plan)
    )
    edited = {network.name for network in then - now} & {network.name for network in now - then}
    return f"the network {min(edited)} has different links now" if edited else ""
