"""Random small MiniZinc models, flattened by real compilers and judged by the oracle.

usage: flattened.py ORACLE FOLDER SEED COUNT

Each model is flattened with Gecode's native globals and with the standard decompositions, and every sixth
also by the WebAssembly MiniZinc for Chuffed."""

import random
import subprocess
import sys
from pathlib import Path

TOOLS = Path(__file__).resolve().parents[1] / "tools"
LIBRARIES = {"native": ["--solver", TOOLS / "gecode-native.msc"], "std": ["--solver", "gecode", "-G", "std"]}
RUNS_EACH = 12
GLOBALS = """all_different inverse table regular cumulative disjunctive bin_packing_load among count circuit
    global_cardinality lex_lesseq value_precede nvalue""".split()


def numbers(rng, count, low, high):
    """Many of them, often all, are equal."""
    usual, spread = rng.randint(low, high), rng.choice([0, 0.3, 1])
    return [rng.randint(low, high) if rng.random() < spread else usual for _ in range(count)]


def square(rng, side, high):
    cells = [[rng.randint(0, high) for _ in range(side)] for _ in range(side)]
    if rng.random() < 0.7:
        cells = [[cells[min(i, j)][max(i, j)] for j in range(side)] for i in range(side)]
    return f"array2d(1..{side}, 1..{side}, {sum(cells, [])})"


def weighted(rng, count, term):
    return f"sum(i in 1..{count})({numbers(rng, count, 1, 5)}[i] * ({term}))"


# A scenario gives n and top, for n decisions x in 1..top, its other items, and the objectives that suit it.

def knapsack(rng):
    n = rng.randint(4, 6)
    items = [f"constraint {weighted(rng, n, 'x[i] - 1')} <= {rng.randint(4, 9)}"
             for _ in range(rng.randint(1, 2))]
    return n, 2, items, [weighted(rng, n, "1 - x[i]"), weighted(rng, n - 1, r"x[i] = 1 /\ x[i+1] = 1")]


def permutation(rng):
    n = rng.randint(3, 4)
    items = [f"array[1..n, 1..n] of int: p = {square(rng, n, 3)}"]
    objectives = ["sum(i in 1..n-1)(p[x[i], x[i+1]])", "sum(i in 1..n)(p[i, x[i]])",
                  "sum(i, j in 1..n where i < j)(p[i,j] * abs(x[i] - x[j]))"]
    items.append("constraint " + rng.choice(["all_different(x)", "all_different(x)", "circuit(x)"]))
    if rng.random() < 0.5:
        items += ["array[1..n] of var 1..n: y", "constraint inverse(x, y)", "constraint y[1] < y[n]"]
        objectives.append("max(y[1..2]) - min(y[1..2]) + 2 * (max(y[2..n]) - min(y[2..n]))")
    return n, n, items, objectives


def roster(rng):
    rules = ["forall(r in 1..2)(among(1, row(g, r), {2}))", "forall(c in 1..3)(g[1,c] != g[2,c])",
             "forall(r in 1..2, c in 1..2)(g[r,c] = 3 -> g[r,c+1] != 1)", "lex_lesseq(row(g, 2), row(g, 1))",
             "forall(r in 1..2)(regular(row(g, r), 2, 3, [|1,2,2|1,0,0|], 1, 1..2))",
             "forall(r in 1..2)(global_cardinality(row(g, r), [1,2], [1,0], [2,1]))",
             "forall(c in 1..3)(table(col(g, c), [|1,2|2,1|1,3|3,1|2,2|]))"]
    items = ["array[1..2, 1..3] of var int: g = array2d(1..2, 1..3, x)"]
    items += [f"constraint {rule}" for rule in rng.sample(rules, 2)]
    return 6, 3, items, [weighted(rng, 6, "x[i] = 1"), "max(r in 1..2)(sum(row(g, r)))"]


def schedule(rng):
    resource = rng.choice([f"cumulative(x, d, {numbers(rng, 3, 1, 2)}, {rng.randint(2, 3)})",
                           "disjunctive(x, d)"])
    items = [f"array[1..n] of int: d = {numbers(rng, 3, rng.randint(0, 1), 2)}", f"constraint {resource}"]
    if rng.random() < 0.4:
        items.append("constraint x[1] + d[1] <= x[3]")
    if rng.random() < 0.5:
        return 3, 5, items + ["var 0..8: end", "constraint forall(i in 1..n)(x[i] + d[i] <= end)"], ["end"]
    return 3, 5, items, ["max(i in 1..n)(x[i] + d[i])", weighted(rng, 3, "max(0, x[i] - 2)")]


def packing(rng):
    n, room = rng.randint(3, 5), rng.randint(4, 6)
    items = [f"array[1..top] of var 0..{room}: load",
             f"constraint bin_packing_load(load, x, {numbers(rng, n, 1, 3)})",
             f"array[0..{room}] of int: waste = array1d(0..{room}, {[0] + numbers(rng, room, 0, 3)})"]
    return n, 3, items, ["sum(b in 1..top)(waste[load[b]])", "max(load)",
                         "let {var 1..top: used; constraint nvalue(used, x)} in used"]


def disturbance(rng, n, top):
    i, j, k = (f"x[{position}]" for position in rng.sample(range(1, n + 1), 3))
    value = rng.randint(1, top)
    return rng.choice([
        f"{i} <= {j}", f"abs({i} - {j}) != 1", f"max({i}, {j}) >= {value}", rf"{i} = {value} \/ {j} < {k}",
        f"{i} div ({j} - 1) <= {k}", f"({i} + {j}) mod 2 = 0", f"x[{i}] != {j}", f"{i} * {j} <= {k} + 3",
        f"if {i} > 1 then {j} else {k} endif != {value}", f"count(x, {value}) <= 2", "value_precede(2, 1, x)",
        f"({i} < {j}) xor ({k} = {value})", rf"[2,1][{i}] = 1 \/ {j} = {value}",
        f"let {{var set of 1..top: s; constraint card(s) = 2}} in {i} in s /\\ not ({j} in s)"])


def model(seed):
    rng = random.Random(seed)
    n, top, items, objectives = rng.choice([knapsack, permutation, roster, schedule, packing])(rng)
    items = [f'include "{name}.mzn"' for name in GLOBALS] + [f"int: n = {n}", f"int: top = {top}",
                                                             "array[1..n] of var 1..top: x"] + items
    while rng.random() < 0.35:
        items.append(f"constraint {disturbance(rng, n, top)}")
    goal = rng.choice(["minimize", "minimize", "minimize", "maximize", "satisfy"])
    order, value = rng.choice(["x", "reverse(x)"]), rng.choice(["indomain_min", "indomain_max"])
    search = f":: int_search({order}, {rng.choice(['input_order', 'smallest', 'first_fail'])}, {value})"
    items.append(f"solve {search} {goal} {'' if goal == 'satisfy' else rng.choice(objectives)}")
    return "".join(f"{item};\n" for item in items)


def flatten_all(folder, seeds):
    flat, newer = [], []
    for seed in seeds:
        source = folder / f"{seed}.mzn"
        source.write_text(model(seed))
        for name, library in LIBRARIES.items():
            flat.append(source.with_suffix(f".{name}.fzn"))
            subprocess.run(["minizinc", "-c", "-O-", *library, source, "--fzn", flat[-1]], check=True)
        if seed % 6 == 0:
            flat.append(source.with_suffix(".chuffed.fzn"))
            newer += ["--then", "-c", "--solver", "chuffed", source, "--fzn", flat[-1]]
    if newer:
        subprocess.run([TOOLS / "minizinc-wasm.cjs", *newer[1:]], check=True, stdout=subprocess.DEVNULL)
    return flat


def main(oracle, folder, seed, count):
    Path(folder).mkdir(parents=True, exist_ok=True)
    flat = flatten_all(Path(folder), range(int(seed), int(seed) + int(count)))
    return subprocess.run([oracle, "judge", folder, seed, str(RUNS_EACH * len(flat)), *flat]).returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 5 else __doc__)
