"""Every bound on the steps of a search, and every size from which a problem counts as large.

A step is a microsecond or so of compiled code. Work that a verdict does not need is bounded in
steps, and not in seconds, so that a busy machine gives the same output as an idle one.
"""

from typing import Final

# Verdicts

# Every obligation gets these first, so that a hard one delays no other.
QUICK: Final = 50_000
# The time limit bounds the search under quantifiers too, at a rate that a busy machine keeps up.
QUANTIFIER_STEPS_A_SECOND: Final = 400_000
# Quantified assumptions may have no finite model, and every claim waits for this search.
CONSISTENCY: Final = 600_000
# The first turn of each strategy for quantifiers. Each turn has four times as many as the last.
FIRST_TURN: Final = 20_000
# Asking again over the numbers, where the signs have no stated meaning and a claim would pass.
OVER_NUMBERS: Final = 2_000_000
# Completion of sums always ends, but can take doubly exponential time.
COMPLETION: Final = 300_000
# With fewer, beyond those of loading the problem, a search costs little more than looking it up.
WORTH_CACHING: Final = 10_000
# For each formula of a slice of the assumptions. If it needs more, the whole is no worse to ask.
SLICE_A_FORMULA: Final = 500

# Contracts and loops. Each bounds one stage of one procedure's verification.

# Putting the code of its callees in place of their calls.
INLINING: Final = 300_000
# The runs on made-up inputs that discard most guesses at an invariant.
SAMPLES: Final = 60_000
# One attempt at inferring invariants, and one question within it.
INFERENCE: Final = 6_000_000
GUESS: Final = 400_000
# The search for one claim's failing run: the first few rounds, and then the rest.
FIRST_ROUNDS: Final = 600_000
MORE_ROUNDS: Final = 1_500_000
# Runs that are too long to unroll. It allows a few of 100,000 short rounds.
LONG_RUNS: Final = 3_000_000

# Preprocessing

# A problem is swept once it has taken about as long as sweeping would: this, and more by term.
BEFORE_SWEEPING: Final = 2_000
BEFORE_SWEEPING_A_TERM: Final = 12
# To prove one of sweeping's guesses. Most that are right take a few hundred.
SWEEPING_WINDOW: Final = 16_000

# Messages, hints and explanations. The verdict is in, so they must not keep it waiting long.

# A question on which a message's main statement turns, such as whether a repair works.
MAIN_POINT: Final = 2_000_000
# A detail of a message, or whether a claim needs an assumption or a law.
DETAIL: Final = 300_000
# Any of those under quantifiers, where the wrong answer uses all of them up.
DETAIL_UNDER_QUANTIFIERS: Final = 50_000
# The search for one goal's repair.
REPAIR: Final = 80_000
# The same in a large file, where every edit waits for it. Most are found within a few steps a gate.
LEAST_REPAIR: Final = 12_000
REPAIR_A_GATE: Final = 6
# How long at least that search goes on after it has found one.
MORE_REPAIRS: Final = 15_000
# The search for a repair of two procedures with loops, and how long it goes on after one.
LOOP_REPAIR: Final = 3_000_000
MORE_LOOP_REPAIRS: Final = 150_000
# Locating faults in a whole file. Past the first, a goal that uses a blamed line only points to it.
FIRST_FAULTS: Final = 10_000
ALL_FAULTS: Final = 400_000
# A readable proof, or the guesses at a missing assumption. A picture gets a quarter.
EXPLANATION: Final = 2_000_000

# Sizes

# Up to so many assumptions or open cases, all are given to the solver: slicing would save nothing.
SMALL_SCOPE: Final = 64
# Up to so many assumptions times claims, each claim's core is made minimal for the hints.
SMALL_FILE: Final = 2_000
# Showing that each member of a core is needed takes a model, so past this it is left as it is.
LARGE_CORE: Final = 200
# Up to so many assumptions, a repair may use any name that they define.
WHOLE_CIRCUIT: Final = 500
# Up to so many terms and formulas, a hover compares a term with every other.
FEW_TERMS: Final = 400
# Past so many assumptions, a hover makes no explanation that would be too long to show.
LARGE_FILE: Final = 2_000
