"""After a run has failed: which instance is to blame, and which only waited for it."""

from fnc.explorer.tree import Instance, State, Tree

_UNFINISHED = (State.FAILED, State.BLOCKED, State.CYCLE)


def mark_blocked(tree: Tree) -> None:
    for instance in tree.instances:
        wanted = instance.waits_for
        if wanted is None or instance.state is not State.FAILED:
            continue
        instance.state = State.BLOCKED
        if wanted.state is State.UNASKED and wanted.rule is None:
            wanted.state = State.SKIPPED
        elif wanted.state is State.UNASKED:  # FNC computes its arguments first, and one failed
            arguments = [each for each in wanted.node.instances.values() if not each.synthesized]
            wanted.uses = tuple(each for each in arguments if each.state in _UNFINISHED)[:1]
            wanted.state, wanted.waits_for = State.BLOCKED, next(iter(wanted.uses), None)


def waiting_chain(instance: Instance) -> list[Instance]:
    """The instance, the one that it waits for, and so on, each once."""
    chain = {instance: None}
    while instance.waits_for and instance.waits_for not in chain:
        instance = instance.waits_for
        chain[instance] = None
    return list(chain)


def find_culprit(tree: Tree, root: Instance) -> Instance:
    """Why a root attribute has no value. If that is a cycle, its members are marked."""
    mark_blocked(tree)
    chain = waiting_chain(root)
    last = chain[-1]
    if last.waits_for:
        for member in chain[chain.index(last.waits_for) :]:
            member.state = State.CYCLE
        return last.waits_for
    if last.state is State.COMPUTED:  # in a fixpoint, the members of a cycle share one failure
        return next((each for each in tree.instances if each.state is State.FAILED), last)
    return last
