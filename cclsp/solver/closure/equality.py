# Compiled by mypyc.
"""The T of DPLL(T): it gives the search's literals to the closure, and reports what follows.

A variable may stand for an *equation* between two nodes, or for a *predicate* node being true.
After each merge, the equations that touch the moved nodes are looked at: those whose sides now meet
are true, and those whose sides are now known to differ are false.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.solver.closure.egraph import CLASH, FALSE_NODE, TRUE_NODE, EGraph
from cclsp.solver.containers import NONE, Lists, Stack, Table, grown, pair_key
from cclsp.solver.preprocessing.shortcuts import Shortcuts
from cclsp.solver.sat.assignment import BY_CLOSURE, FAILS, HOLDS, UNSET, Assignment


@final
class EqualitySolver:
    def __init__(self, assignment: Assignment) -> None:
        graph = EGraph()
        graph.add_value()
        graph.add_value()
        equations = Table()
        self.graph = graph
        self.shortcuts = Shortcuts(assignment, graph, equations)
        self.clause = Stack()  # the latest conflict or explanation: a valid clause
        self.merge_count: i64 = 0
        self.is_overheard = False  # If so, `merges` gets each absorbed root, new root and cause.
        self.merges = Stack()
        self._assignment = assignment
        self._read: i64 = 0  # how much of the trail the closure has been given
        # By variable. A predicate has only a left side, and a plain variable has neither.
        self.lefts = vec[i64]()
        self.rights = vec[i64]()
        # By variable, for an equation implied false: its sides are equal to these two nodes, which
        # differ because the witness, a literal, says so. Two values need no witness.
        self._left_peers = vec[i64]()
        self._right_peers = vec[i64]()
        self._witnesses = vec[i64]()
        # By node: pairs of a positive literal and the equation's other side, NONE for a predicate.
        self._atoms = Lists()
        self._watched_nodes: i64 = 0
        self._equations = equations  # positive literals by their two sides
        self._differences = Table()  # a false equation's variable for each pair of roots it parts
        self._marks = Stack()

    # Atoms. They are added when no decision is in force.

    def add_variable(self, variable: i64) -> None:
        if variable >= len(self.lefts):
            self.lefts = grown(self.lefts, variable + 1)
            self.rights = grown(self.rights, variable + 1)
            self._left_peers = grown(self._left_peers, variable + 1)
            self._right_peers = grown(self._right_peers, variable + 1)
            self._witnesses = grown(self._witnesses, variable + 1)
        self.lefts[variable] = NONE
        self.rights[variable] = NONE

    def remove_variable(self, variable: i64) -> None:
        """Forget the newest variable."""
        if self.lefts[variable] != NONE:
            self._atoms.sizes[self.lefts[variable]] -= 2
        if self.rights[variable] != NONE:
            self._atoms.sizes[self.rights[variable]] -= 2

    def add_predicate(self, variable: i64, node: i64) -> None:
        """Tie a new variable to a new node."""
        self.lefts[variable] = node
        self._watch(node, 2 * variable, NONE)

    def add_equation(self, variable: i64, left: i64, right: i64) -> None:
        self.lefts[variable] = left
        self.rights[variable] = right
        self._watch(left, 2 * variable, right)
        self._watch(right, 2 * variable, left)
        self._equations.add(pair_key(left, right), 2 * variable)
        self._review(2 * variable, self.graph.roots[left], self.graph.roots[right])

    def equation(self, left: i64, right: i64) -> i64:
        """The literal of `left = right` or `right = left`, or NONE if it has none yet."""
        entry = self._equations.find(pair_key(left, right))
        if entry == NONE:
            return NONE
        return self._equations.value(entry)

    def _watch(self, node: i64, literal: i64, other_side: i64) -> None:
        self._cover_new_nodes()
        self._atoms.push_pair(node, literal, other_side)
        self.graph.add_weight(node)

    def _cover_new_nodes(self) -> None:
        while self._watched_nodes < self.graph.count:
            self._atoms.reset(self._watched_nodes)
            self._watched_nodes += 1

    # Propagation

    def is_behind(self) -> bool:
        return self._read < self._assignment.size or self.graph.has_pending()

    def propagate(self, merges: i64) -> bool:
        """Take in new literals and do up to `merges` merges. False means a conflict: `clause`."""
        self._cover_new_nodes()
        assignment = self._assignment
        while merges > 0:
            if self.graph.has_pending():
                merges -= 1
                self.merge_count += 1
                cause = self.graph.next_cause() if self.is_overheard else i64(NONE)
                absorbed = self.graph.merge_next()
                if absorbed == CLASH:
                    self.clause.size = 0
                    self.graph.explain_clash(self.clause)
                    self.shortcuts.explain(self.clause, assignment.size)
                    return False
                if absorbed >= 0 and self.is_overheard:
                    self.merges.push(absorbed)
                    self.merges.push(self.graph.roots[absorbed])
                    self.merges.push(cause)
                if absorbed >= 0 and not self._review_moved(absorbed):
                    return False
            elif self._read < assignment.size:
                literal = assignment.trail[self._read]
                self._read += 1
                if assignment.reasons[literal >> 1] != BY_CLOSURE and not self._take(literal):
                    return False
            else:
                break
        return True

    def _take(self, literal: i64) -> bool:
        # A merge's reason is the negated literal, so that explanations come out as clauses.
        left = self.lefts[literal >> 1]
        right = self.rights[literal >> 1]
        if left == NONE:
            return True
        if right == NONE:
            self.graph.request_merge(left, FALSE_NODE if literal & 1 else TRUE_NODE, literal ^ 1)
        elif literal & 1:
            return self._review(literal ^ 1, self.graph.roots[left], self.graph.roots[right])
        else:
            self.graph.request_merge(left, right, literal ^ 1)
        return True

    def _review_moved(self, absorbed: i64) -> bool:
        graph = self.graph
        atoms = self._atoms
        root = graph.roots[absorbed]
        member = root
        while member != absorbed:
            member = graph.next_members[member]
            start = atoms.starts[member]
            for at in range(start, start + atoms.sizes[member], 2):
                literal = atoms.items[at]
                other_side = atoms.items[at + 1]
                if other_side != NONE:
                    if not self._review(literal, root, graph.roots[other_side]):
                        return False
                elif root <= TRUE_NODE and not self._imply(literal + TRUE_NODE - root):
                    return False
        return True

    def _review(self, literal: i64, root: i64, other_root: i64) -> bool:
        """Draw what follows for an equation whose sides have these roots."""
        if root == other_root:
            return self._imply(literal)
        value = self._assignment.values[literal]
        if value == UNSET:
            if self.graph.is_value(root) and self.graph.is_value(other_root):
                self._deny(literal, NONE)
            else:
                entry = self._differences.find(pair_key(root, other_root))
                if entry != NONE:
                    self._deny(literal, self._differences.value(entry))
        elif value == FAILS and self._assignment.reasons[literal >> 1] != BY_CLOSURE:
            key = pair_key(root, other_root)
            if self._differences.find(key) == NONE:
                self._differences.add(key, literal)
                self._deny_all_between(root, other_root, literal)
        return True

    def _deny_all_between(self, root: i64, other_root: i64, witness: i64) -> None:
        graph = self.graph
        atoms = self._atoms
        if graph.extent(root) > graph.extent(other_root):
            heavier = root
            root = other_root
            other_root = heavier
        member = root
        while True:
            start = atoms.starts[member]
            for at in range(start, start + atoms.sizes[member], 2):
                literal = atoms.items[at]
                other_side = atoms.items[at + 1]
                if (
                    other_side != NONE
                    and graph.roots[other_side] == other_root
                    and self._assignment.values[literal] == UNSET
                ):
                    self._deny(literal, witness)
            member = graph.next_members[member]
            if member == root:
                return

    def _deny(self, literal: i64, witness: i64) -> None:
        """Set an open equation false, noting just enough to explain it later."""
        variable = literal >> 1
        roots = self.graph.roots
        left = roots[self.lefts[variable]]
        right = roots[self.rights[variable]]
        if witness != NONE:
            straight = roots[self.lefts[witness >> 1]] == left
            left = self.lefts[witness >> 1] if straight else self.rights[witness >> 1]
            right = self.rights[witness >> 1] if straight else self.lefts[witness >> 1]
        self._left_peers[variable] = left
        self._right_peers[variable] = right
        self._witnesses[variable] = witness
        self._assignment.assign(literal ^ 1, BY_CLOSURE)

    def _imply(self, literal: i64) -> bool:
        value = self._assignment.values[literal]
        if value == UNSET:
            self._assignment.assign(literal, BY_CLOSURE)
        elif value == FAILS:
            self.explain(literal)
            return False
        return True

    def explain(self, literal: i64) -> None:
        """Put in `clause` an implied literal, then the negations of the literals that imply it."""
        self.ask_why(literal)
        assignment = self._assignment
        is_true = assignment.values[literal] == HOLDS
        before = assignment.places[literal >> 1] if is_true else assignment.size
        self.shortcuts.explain(self.clause, before)

    def ask_why(self, literal: i64) -> None:
        """Start `clause`, and ask the graph about the pairs of nodes that imply the literal."""
        variable = literal >> 1
        left = self.lefts[variable]
        right = self.rights[variable]
        self.clause.size = 0
        self.clause.push(literal)
        if right == NONE:
            self.graph.ask_why(left, self.graph.roots[left])
        elif literal & 1:
            self.graph.ask_why(left, self._left_peers[variable])
            self.graph.ask_why(right, self._right_peers[variable])
            if self._witnesses[variable] != NONE:
                self.clause.push(self._witnesses[variable])
        else:
            self.graph.ask_why(left, right)

    # Undo

    def push(self) -> None:
        self.graph.push()
        self._marks.push(self._differences.mark)
        self._marks.push(self._equations.mark)

    def pop(self, count: i64) -> None:
        """Undo `count` pushes, once the assignment has been taken back as far."""
        self.graph.pop(count)
        self.merges.size = 0
        self._marks.size -= 2 * count
        self._differences.undo_to(self._marks.items[self._marks.size])
        self._equations.undo_to(self._marks.items[self._marks.size + 1])
        self._read = self._assignment.size
        self._watched_nodes = min(self._watched_nodes, self.graph.count)
