# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Nakao, Liu and Kinjo: estimating a common shock
#
# Zensho Nakao, Zeng-Zhong Liu and Masaya Kinjo, *Parameter and reliability estimation for a
# bivariate exponential distribution*, Faculty of Engineering, University of the Ryukyus; received
# 10 May 1993.
#
# Two generators supply a plant. Each has faults of its own, and lightning can take out both. From
# the records of 50 such pairs, how well can you tell the three risks apart?
#
# The paper gives two simple estimators, and tries them on simulated data. That sets us a puzzle
# too: how do you check a table of *random* numbers, when you do not have the generator that drew
# them?

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import stats

import reprolib as rl

rl.use_style()
paper = rl.Replication("nakao_bivariate_exponential")
paper.overview()

# %% [markdown]
# ## The model
#
# Three streams of shocks arrive at random, each at a constant rate. This is the model of Marshall
# and Olkin. [Cho, Ko and Kang](cho_bivariate_pareto.ipynb) use it on log times, and
# [Gupta and Gupta](gupta_relative_errors.ipynb) ask what it costs to ignore it.
#
# | Symbol | Meaning |
# | --- | --- |
# | $X$, $Y$ | the lifetimes of parts 1 and 2 |
# | $\lambda_{01}$, $\lambda_{10}$ | the rates of the shocks that kill only part 1, or only part 2 |
# | $\lambda_{11}$ | the rate of the shock that kills both |
# | $\lambda$ | the sum of the three |
# | $N$ | the number of systems tested |
# | $R(t)$ | the chance that a system works at time $t$ |
#
# Both parts are alive if each stream has had no shock so far:
#
# $$ \bar F(x, y) = e^{-\lambda_{01}x - \lambda_{10}y - \lambda_{11}\max(x, y)} . $$
#
# That is the paper's result. On the way to it, the text we hold drops one of the three factors.

# %%
x, y, t, a, b, c = sp.symbols("x y t lambda01 lambda10 lambda11", positive=True)
rates, λ = [a, b, c], a + b + c
point = {a: 0.1, b: 0.2, c: 0.3, x: 1, y: 2, t: 1}
model = rl.MarshallOlkin(0.1, 0.2, 0.3)


def survival(x, y, later):
    return sp.exp(-a * x - b * y - c * later)


no_shock = stats.poisson.pmf(0, [0.1 * 1, 0.2 * 2, 0.3 * 2]).prod()
paper.formula("survival", survival(x, y, y), no_shock, at=point, method="Poisson's law")

# %% [markdown]
# To simulate it, the paper draws the first shock of each stream, and gives each part the earlier of
# the two that can hit it. We count how many such pairs outlive a few points.

# %%
U, V, W = np.random.default_rng(1).exponential(1 / np.c_[[0.1, 0.2, 0.3]], (3, 100_000))
corners = [(0.5, 0.5), (1, 3), (4, 1), (0, 2)]
alive = [np.count_nonzero((np.minimum(U, W) > i) & (np.minimum(V, W) > j)) for i, j in corners]
counted = rl.binomial_interval(alive, U.size, confidence_level=0.999)

exact = model.sf(*np.transpose(corners))
agree = all((counted.low <= exact) & (exact <= counted.high))
note = f"The Monte Carlo error is at most {counted.standard_error.max():.4f}."
paper.claim("sampler", agree, method="simulation", note=note)

# %% [markdown]
# ## Parallel systems: the method of moments
#
# A parallel system runs until both parts have failed, so we see both lifetimes. Three unknown rates
# need three equations, and the paper matches the means of $X$, $Y$ and $XY$. Each mean is an
# integral of $\bar F$.


# %%
def to_infinity(term, variable, start):
    """The integral of an exponential term from `start` to infinity."""
    return sp.powsimp(term.subs(variable, start) / sp.expand(-term.diff(variable) / term))


below = to_infinity(to_infinity(survival(x, y, y), y, x), x, 0)
above = to_infinity(to_infinity(survival(x, y, x), x, y), y, 0)
means = [to_infinity(survival(x, 0, x), x, 0), to_infinity(survival(0, y, y), y, 0), below + above]

printed = [1 / (a + c), 1 / (b + c), (1 / (a + c) + 1 / (b + c)) / λ]
paper.formula("moments", printed, means, at=point)

# %% [markdown]
# Write $\bar x$, $\bar y$ and $\overline{xy}$ for the sample's means. The third equation gives
# $\hat\lambda = (\bar x + \bar y)/\overline{xy}$, and then
#
# $$
# \begin{gathered}
# \hat\lambda_{01} = \hat\lambda - 1/\bar y , \qquad \hat\lambda_{10} = \hat\lambda - 1/\bar x , \\
# \hat\lambda_{11} = 1/\bar x + 1/\bar y - \hat\lambda .
# \end{gathered}
# $$
#
# A moment estimator must return the true rate when it is given the true means. In the text we hold,
# the last one has $-1/\bar y$ for $+1/\bar y$, and fails that test.

# %%
mean_x, mean_y, mean_xy = means
total = (mean_x + mean_y) / mean_xy
paper.formula("own_rates", [total - 1 / mean_y, total - 1 / mean_x], [a, b], at=point)

corrected = 1 / mean_x + 1 / mean_y - total
paper.formula("common_rate", 1 / mean_x - 1 / mean_y - total, corrected, second=c, at=point)

# %% [markdown]
# The system works if either part does. Add the two chances, and take away the overlap:
#
# $$
# R(t) = e^{-(\lambda_{01} + \lambda_{11})t} + e^{-(\lambda_{10} + \lambda_{11})t}
#      - e^{-\lambda t} .
# $$
#
# The last term is misprinted twice: as $-e^{-\lambda_{11}}$ in $R(t)$, and as $+e^{-\hat\lambda t}$
# in its estimator.

# %%
either = survival(t, 0, t) + survival(0, t, t)
parallel, series = either - survival(t, t, t), survival(t, t, t)

routes = {"derived": parallel, "second": model.parallel.sf(1), "at": point}
paper.formula("parallel", either - sp.exp(-c), **routes)
paper.formula("parallel_estimate", either + sp.exp(-λ * t), **routes)

# %% [markdown]
# ## Series systems: maximum likelihood
#
# A series system stops at its first failure. We see only when that was, and which shock did it. The
# density of each cause at time $t$ is its rate times $e^{-\lambda t}$. That is a product of a
# chance and a density, so the cause tells us nothing about the time.

# %%
causes = [-survival(x, y, y).diff(x), -survival(x, y, x).diff(y)]
causes = [density.subs({x: t, y: t}) for density in causes]
causes.append(-series.diff(t) - sum(causes))

gaps = [
    density - rate / λ * λ * sp.exp(-λ * t) for density, rate in zip(causes, rates, strict=True)
]
paper.claim("cause_and_time", all(sp.expand(gap) == 0 for gap in gaps), method="symbolic proof")

# %% [markdown]
# Multiply these densities over the sample, and the likelihood has a simple peak. Each
# maximum-likelihood estimate (MLE) is *the number of failures from that cause, over the total time
# on test*. We check this on four systems.

# %%
lives, cause, counts = [1, 2, 3, 4], [0, 0, 1, 2], [2, 1, 1]
likelihood = sp.prod(causes[k].subs(t, life) for life, k in zip(lives, cause, strict=True))
printed = sp.prod(map(pow, rates, counts)) * sp.exp(-λ * sum(lives))
paper.formula("likelihood", printed, likelihood, at=point)

peak = [sp.solve(sp.cancel(printed.diff(rate) / printed), rate)[0] for rate in rates]
fit = rl.MarshallOlkin.fit_series(lives, [{1}, {1}, {2}, {1, 2}])
paper.formula("series_mle", np.divide(counts, sum(lives)), peak, second=fit.params)

R = [sp.exp(-λ * t), sp.exp(-t * len(lives) / sum(lives))]
paper.formula("series", R, [series, series.subs(dict(zip(rates, peak, strict=True)))], at=point)

# %% [markdown]
# ## Checking a table of random numbers
#
# For three sets of rates and four sizes, the paper draws *one* sample and prints its estimates. We
# cannot redraw that sample. What we can do is repeat the experiment 10,000 times, and see whether
# each printed estimate is a plausible draw.


# %%
def estimate(size, rng, truth, N):
    """Moment estimates from both lifetimes, and MLEs from the first failure alone."""
    X, Y = np.moveaxis(rl.MarshallOlkin(*truth).rvs((size, N), rng=rng), -1, 0)
    failures = [np.count_nonzero(kind, axis=1) for kind in (X < Y, Y < X, X == Y)]
    return rl.MarshallOlkin.fit_moments(X, Y), (failures / np.minimum(X, Y).sum(axis=1)).T


# %% [markdown]
# There are 12 settings. We draw in batches, to keep the memory small.

# %%
BLOCKS = [(0.1, 0.2, 0.3), (0.2, 0.1, 0.3), (0.3, 0.2, 0.1)]
TRUTHS = {" ".join(map(str, truth)): truth for truth in BLOCKS}  # by the tables' row labels
SIZES, MOMENTS, MLE = [50, 100, 200, 300], 0, 1
rng = np.random.default_rng(2)
draws = {
    (block, N): np.concatenate([estimate(500, rng, truth, N) for _ in range(20)], axis=1)
    for block, truth in TRUTHS.items()
    for N in SIZES
}

# %% [markdown]
# The other cells allow a far sharper test, because they follow from the printed estimates. Each
# row's $R$ is a function of its three rates. Each "MSE" is the mean of the four squared errors
# above it. The only slack is the rounding of those inputs, which we carry through.


# %%
def implied_r(system, row):
    """R from a row's printed rates. It falls as any rate rises, so two corners bound it."""
    R = sp.lambdify(rates, {"series": series, "parallel": parallel}[system].subs(t, 1))
    ends = [R(*(rate.low for rate in row)), R(*(rate.high for rate in row))]
    second = getattr(rl.MarshallOlkin(*map(float, row)), system).sf(1)
    return rl.Computed.from_rounded(R(*map(float, row)), ends, second=second, self_check=True)


# %% [markdown]
# For an MSE, rounding can move each error half a unit towards zero or away from it.


# %%
def implied_mse(column, true):
    """The mean squared error of a column's printed estimates."""
    errors, slack = np.array(column, dtype=float) - true, column[0].high - float(column[0])
    ends = [np.mean(np.maximum(abs(errors) + shift, 0) ** 2) for shift in (-slack, slack)]
    second = errors.var() + errors.mean() ** 2
    return rl.Computed.from_rounded(np.mean(errors**2), ends, second=second, self_check=True)


# %% [markdown]
# It remains to lay these results out as the paper does.


# %% tags=["hide-input"]
def rebuild(table, method, system, formula):
    """The rows of Table 1 or 2: for each block, the true R, four draws, and the MSEs."""
    for block, truth in TRUTHS.items():
        printed = paper.printed_table(table).loc[[(block, str(N)) for N in SIZES]].to_numpy()
        R = sp.lambdify([*rates, t], formula)(*truth, 1)
        second = getattr(rl.MarshallOlkin(*truth), system).sf(1)
        yield [None, None, None, rl.Computed(R, second)]
        for N, row in zip(SIZES, printed, strict=True):
            plausible = map(rl.Computed.from_draws, draws[block, N][method].T)
            yield [*plausible, implied_r(system, row[:3])]
        yield list(map(implied_mse, printed.T, [*truth, R]))


# %% [markdown]
# ### Table 1
#
# For an estimate, our value is the median of the simulated ones, and the brackets hold the central
# 99.9% of them.

# %%
paper.table("table_1", list(rebuild("table_1", MOMENTS, "parallel", parallel)))

# %% [markdown]
# The true $R$ of the last block has two digits swapped. The two faults in the first block are more
# interesting, as they share a row and a column: both use the estimate 0.133. Could one misprint
# there explain both? We try every change to one of its digits.

# %%
block = paper.printed_table("table_1").xs("0.1 0.2 0.3")
row, text = block.loc["300"], str(block.loc["300", "λ01"])
for guess in sorted({text[:i] + d + text[i + 1 :] for i in (2, 3, 4) for d in "0123456789"}):
    R = implied_r("parallel", [rl.Printed(guess), row["λ10"], row["λ11"]])
    mse = implied_mse([*block["λ01"].iloc[1:4], rl.Printed(guess)], 0.1)
    cells = [(row["R"], R.interval), (block.loc["MSE", "λ01"], mse.interval)]
    if all(cell.low <= high and low <= cell.high for cell, (low, high) in cells):
        print(f"{guess} gives R = {R.value:.4f} and MSE = {mse.value:.5f}")

# %% [markdown]
# Two candidates mend both cells, to within rounding. So we are fairly sure that the misprint is in
# that one digit. We favour 0.113, which is nearer on $R$ and turns into 0.133 by doubling the wrong
# digit, but cannot rule out 0.103. Notice that the misprinted 0.133 itself passed our test of
# plausibility with ease.
#
# ### Table 2

# %%
paper.table("table_2", list(rebuild("table_2", MLE, "series", series)))

# %% [markdown]
# ### How much does "plausible" prove?
#
# Very little, one cell at a time: the brackets are wide enough to hide most misprints. Taken
# together the draws say more. If they are honest, their percentiles should spread evenly from 0 to
# 100.

# %% tags=["hide-input"]
tables = [paper.printed_table(name).astype(float) for name in ("table_1", "table_2")]


def percentiles(method, N):
    """Of the printed estimates, with a row for each block and a column for each rate."""
    printed = {block: tables[method].loc[(block, str(N))].to_numpy()[:3] for block in TRUTHS}
    return [100 * (draws[block, N][method] < printed[block]).mean(axis=0) for block in TRUTHS]


# %% tags=["hide-input"]
fig, axes = plt.subplots(2, figsize=(6, 6), sharex=True)
for ax, method, title in zip(axes, [MOMENTS, MLE], ["Table 1", "Table 2"], strict=True):
    ranks = np.array([percentiles(method, N) for N in SIZES])
    for rate, (label, marker) in enumerate({"λ₀₁": "o", "λ₁₀": "s", "λ₁₁": "^"}.items()):
        heights = np.repeat(range(4), 3) + 0.2 * (rate - 1)
        ax.scatter(ranks[..., rate].ravel(), heights, marker=marker, label=label, zorder=2)
    ax.axvspan(2.5, 97.5, color="grey", alpha=0.12, linewidth=0)
    ax.set_yticks(range(4), map(str, SIZES))
    ax.set(title=title, ylabel="N", xlim=(-2, 102))
ax.set(xlabel="percentile of the printed estimate")
fig.legend(*ax.get_legend_handles_labels(), loc="outside upper right", ncols=3)
plt.show()

# %% [markdown]
# Each mark is one printed estimate, placed on its own sampling distribution. They range across the
# plot, and few leave the shaded band where 19 in 20 should lie. But they are not scattered freely.
# In Table 2 the marks for $\lambda_{10}$ lean right and those for $\lambda_{11}$ left, and marks of
# one shape often sit together. That is how it would look if the blocks reused the same random
# numbers, so we do not treat them as independent evidence.
#
# ### Table 3 and the quoted ranges
#
# These only repeat the MSE rows, so we check them as copies.

# %%
moments, mles = (table.xs("MSE", level="N") for table in tables)


def copies(values):
    return [[rl.Computed(value, self_check=True) for value in row] for row in values]


paper.table("table_3", copies(np.hstack([moments.iloc[:, :3], mles.iloc[:, :3]])))

# %% [markdown]
# For the ranges, our second route recomputes the MSEs from the estimates, with 0.113 restored.

# %%
tables[MOMENTS].loc[("0.1 0.2 0.3", "300"), "λ01"] = 0.113
models, again = rl.MarshallOlkin(*np.transpose(BLOCKS)), []
for table, system in zip(tables, [models.parallel, models.series], strict=True):
    estimates = table.to_numpy().reshape(3, 6, 4)[:, 1:5]
    errors = estimates - np.c_[BLOCKS, system.sf(1)][:, None]
    again.append((errors**2).mean(axis=1).round(4))


# %% tags=["hide-input"]
def ranges(*mses):
    """The least and greatest of each column, with R first as in the text."""
    return [[column.min(), column.max()] for mse in mses for column in np.roll(mse, 1, axis=1).T]


paper.table("ranges", copies(ranges(moments, mles)), second=ranges(*again))

# %% [markdown]
# The text says that Table 3 has the MLE consistently ahead. There is one exception.

# %%
worst = (mles - moments).iloc[:, :3].max(axis=None)
paper.claim(
    "table_3_order",
    worst < 0,
    rl.Computed(worst, self_check=True),
    method="reading the table",
    second=(again[1] - again[0])[:, :3].max(),
    note=f"For λ₁₁ in the second block it is larger by {worst:.4f}.",
)

# %% [markdown]
# ## The real mean squared error
#
# An MSE is an average over many samples of *one* size. The paper's averages four samples of four
# sizes, so it describes no experiment that you could run. Our draws give the real thing.

# %% tags=["hide-input"]
squares = {key: (values - TRUTHS[key[0]]) ** 2 for key, values in draws.items()}
fig, ax = plt.subplots()
for method, (label, printed) in enumerate({"moments": moments, "MLE": mles}.items()):
    errors = np.array([squares["0.1 0.2 0.3", N][method, :, 2] for N in SIZES])
    ax.errorbar(SIZES, errors.mean(axis=1), 2 * stats.sem(errors, axis=1), marker="o", label=label)
    ax.axhline(
        printed["λ11"].iloc[0], color=f"C{method}", linestyle=":", label=f"{label}, as printed"
    )
ax.set(xlabel="systems tested, N", ylabel="MSE for λ₁₁ = 0.3", ylim=(0, None), xticks=SIZES)
ax.legend()
plt.show()

# %% [markdown]
# The real MSE falls like $1/N$; the Monte Carlo errors are smaller than the markers. For this rate
# the printed figures, dotted, would flatter a test of 50 systems several times over.
#
# Moment estimates have a worse habit: they are differences, and can be *negative*. We report them
# as they are, since setting them to zero would hide the problem.

# %%
shares = [[(draws[block, N][MOMENTS].min(axis=1) < 0).mean() for N in SIZES] for block in TRUTHS]
negative = pd.DataFrame(shares, pd.Index(TRUTHS, name="true rates"), [f"N = {N}" for N in SIZES])
rl.show(negative, ".1%", caption="Samples with a negative moment estimate")

worst = negative.max(axis=None)
note = f"The paper sets no standard, but up to {worst:.1%} of samples give a negative rate."
paper.claim("small_enough", None, worst, method="simulation", note=note)

# %% [markdown]
# ### Is maximum likelihood better?
#
# That is the paper's conclusion. Its tables cannot show it for the reliability, as one has the
# parallel system and the other the series system. We compare like with like, on the same samples.


# %%
def squared_errors(block, N):
    """Of the three rates and both reliabilities, laid out as (quantity, method, sample)."""
    quantities = sp.lambdify(rates, [*rates, series.subs(t, 1), parallel.subs(t, 1)])
    estimates = np.array(quantities(*np.moveaxis(draws[block, N], -1, 0)))
    return (estimates - np.reshape(quantities(*TRUTHS[block]), (-1, 1, 1))) ** 2


errors = np.array([squared_errors(block, N) for block, N in draws])
ratio = errors[:, :, MOMENTS].mean(axis=-1) / errors[:, :, MLE].mean(axis=-1)
spread = {"least": ratio.min(axis=0), "greatest": ratio.max(axis=0)}
rows = ["λ₀₁", "λ₁₀", "λ₁₁", "series R", "parallel R"]
rl.show(
    pd.DataFrame(spread, rows), ".1f", caption="MSE of moments over MSE of the MLE, in 12 settings"
)

# %% [markdown]
# Every ratio is above 1. To be sure that this is not luck, we set each gain against its Monte Carlo
# error.

# %%
gain = errors[:, :, MOMENTS] - errors[:, :, MLE]
margin = gain.mean(axis=-1) / stats.sem(gain, axis=-1)
for claim, own in ("better_rates", margin[:, :3]), ("better_reliability", margin[:, 3:]):
    note = f"The narrowest lead is {own.min():.0f} Monte Carlo errors."
    paper.claim(claim, own.min() > stats.norm.ppf(0.9995), method="simulation", note=note)

# %% [markdown]
# The conclusion holds in every setting. That is remarkable, because the MLE sees only the first
# failure of each pair, and the moments see both. But the MLE sees the *ties*, which the moments
# ignore, and ties are direct evidence of the common shock.
#
# ## Going further
#
# ### Use everything
#
# With both lifetimes, we can maximise the full likelihood. The paper cites that estimator but does
# not try it. How much more does it gain?


# %%
def experiment(size, rng, N):
    X, Y = np.moveaxis(model.rvs((size, N), rng=rng), -1, 0)
    failed = np.stack([X <= Y, Y <= X], axis=-1)
    estimates = {
        "moments": rl.MarshallOlkin.fit_moments(X, Y),
        "series MLE": rl.MarshallOlkin.fit_series(np.minimum(X, Y), failed).params,
        "full MLE": rl.MarshallOlkin.fit(X, Y).params,
    }
    return {name: rl.Trial(values[:, 2], model.rate12) for name, values in estimates.items()}


# %%
study = rl.run_study(experiment, {"N": [50]}, replicates=20_000, rng=3, progress=False)
results = study.set_index("estimator")[["bias", "mse", "mse_se"]]
rl.show(results, ".5f", caption="Estimates of λ₁₁ = 0.3 at N = 50")

# %% [markdown]
# The full MLE is the best of the three. Most of its gain over the moments comes from counting the
# ties, and the rest from the survivor's extra time. If you have both lifetimes, use
# `MarshallOlkin.fit`; the [example on real data](examples/fit_your_data.ipynb) shows how.
#
# ### Exercises
#
# 1. Set the negative moment estimates to zero. What happens to their bias, and to their MSE?
# 2. Record the lifetimes to the nearest whole unit of time. Which estimator suffers more, and why?
# 3. How many systems must be tested for the series MLE of $\lambda_{11}$ to have a standard error
#    of a tenth of its value? Derive the answer, then confirm it with `run_study`.
#
# ## Scorecard and findings

# %%
paper.finish()
