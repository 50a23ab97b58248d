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
# # Lee and Ahn: will strength exceed stress?
#
# Changsoo Lee and Kyungsu Ahn, *Reliability estimation and ratio distribution in two independent
# Pareto-Pareto and power function*, accepted 3 April 2020.
#
# A part holds if its strength exceeds the stress on it. Both vary from part to part, and you have
# measured ten of each. What is your best estimate of the chance that a part holds?
#
# The paper offers three estimators and recommends one. It ranks them by how well they estimate a
# *parameter*, and assumes that the ranking holds for the *reliability* too. It does not. That is
# the main thing to learn here, and the lesson reaches far beyond this model.

# %%
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import integrate, special

import reprolib as rl

rl.use_style()
paper = rl.Replication("lee_pareto_ratio")
paper.overview()

# %% [markdown]
# ## Pareto against Pareto
#
# Strength and stress are independent Pareto variables, with $P(X > x) = (\beta_1/x)^\alpha$ above
# $\beta_1$, and the same for $Y$ with $\beta_2$.
#
# | Symbol | Meaning |
# | --- | --- |
# | $X$, $Y$ | strength and stress |
# | $\alpha$ | their common shape, taken as known |
# | $\rho$ | the ratio of their scales, $\beta_1/\beta_2$ |
# | $R$ | the reliability, $P(Y < X)$ |
# | $n$, $m$ | how many $X$ and $Y$ were measured |
#
# One fact explains the whole paper: *the logarithm of a Pareto variable is exponential*. So
# $\log(X/Y)$ is $\log\rho$ plus the difference of two exponentials, and its tails give
# Proposition 2.1:
#
# $$
# R(\rho) = \begin{cases} \rho^\alpha/2 & \rho < 1 \\
# 1 - \rho^{-\alpha}/2 & \rho \ge 1 . \end{cases}
# $$
#
# We check it by integrating over the strength's quantiles, and check the slope of each branch.


# %%
def chance_to_hold(α, ρ):
    """Average P(Y < x) over the strength x = ρ u^(-1/α), for a uniform u."""
    return integrate.quad(lambda u: 1 - u / ρ**α, 0, min(1, ρ**α))[0]


α, δ, ρ, η, n, m, s, x = sp.symbols("alpha delta rho eta n m s x", positive=True)
cases = list(product([0.5, 3], [0.25, 0.5, 2, 4]))
grid = dict(zip([α, ρ], np.transpose(cases), strict=True))
branches = [ρ**α / 2, 1 - ρ**-α / 2]

R = sp.Piecewise((branches[0], ρ < 1), (branches[1], True))
integrated = [chance_to_hold(*case) for case in cases]
paper.formula("proposition_2_1a", R, integrated, at=grid, method="quadrature")
rising = all(branch.diff(ρ).is_positive for branch in branches)
paper.claim("proposition_2_1b", rising, method="symbolic proof")

# %% [markdown]
# ## Three estimators of ρ
#
# A scale is the least possible value, so its maximum-likelihood estimate (MLE) is the least value
# seen. That gives $\hat\rho = \min X / \min Y$. The minimum of $n$ Pareto variables is Pareto
# again, with shape $n\alpha$:

# %%
point = {n: 10, m: 20, α: 2, δ: 3, ρ: 2, x: 3}
of_minimum = -(((ρ / x) ** α) ** n).diff(x)
paper.formula("eq_2_4", n * α * ρ ** (n * α) * x ** (-n * α - 1), of_minimum, at=point)

# %% [markdown]
# So $W = \hat\rho/\rho$ is $\exp(E_1/a + E_2/c)$, for standard exponentials $E_1$ and $E_2$, with
# $a = n\alpha$ and $c = -m\alpha$. Its moments are
#
# $$ E[W^k] = \frac{a}{a - k} \cdot \frac{c}{c - k} . $$
#
# The paper's estimators are multiples $s\hat\rho$. The MLE has $s = 1$, the *unbiased* one has
# $s = 1/E[W]$, and the *recommended* one minimises the mean squared error (MSE), $E[(sW - 1)^2]$.


# %%
def theory(a, c):
    """E W, Var W, the unbiased multiple and its variance, and the multiple of least MSE."""
    first, second = (a / (a - k) * c / (c - k) for k in (1, 2))
    mse = s**2 * second - 2 * s * first + 1
    least = -mse.diff(s).subs(s, 0) / mse.diff(s, 2)  # the vertex of a parabola in s
    return first, second - first**2, 1 / first, second / first**2 - 1, least


mean, variance, unbias, unbiased_variance, best = theory(n * α, -m * α)

# %% [markdown]
# The paper's formulas agree with these.

# %%
A, C = n * α, m * α
one, two = (A - 1) * (C + 1), (A - 2) * (C + 2)
paper.formula("eq_2_5", [A * C / one, A * C / two - (A * C / one) ** 2], [mean, variance], at=point)
paper.formula(
    "eq_2_6", [one / (A * C), one**2 / (A * C * two) - 1], [unbias, unbiased_variance], at=point
)
paper.formula("best_multiple_rho", two / one, best, at=point)

# %% [markdown]
# ### Table 2.1
#
# The MLE's MSE is its variance plus its squared bias. We evaluate that, with the library's
# rearranged formula as a second route.

# %%
designs = list(product([10, 20, 30], repeat=2))
shapes = np.array([1 / 4, 1 / 2, 1, 2, 4])
both_mses = sp.lambdify([n, m, α], [variance + (mean - 1) ** 2, unbiased_variance])

models = rl.ParetoPareto(shapes, 1)
paper.table(
    "table_2_1",
    [row for sizes in designs for row in both_mses(*sizes, shapes)],
    second=[models.mse(*sizes, name) for sizes in designs for name in ("mle", "unbiased")],
)

# %% [markdown]
# Two cells are far off, and six more differ in their last digits. None changes the ranking: from
# $\alpha = 1$ up, the unbiased estimator of $\rho$ has the smaller MSE in every row.
#
# ## Which estimator of R wins?
#
# The paper now argues that $R$ rises with $\rho$, so the better estimator of $\rho$ gives the
# better estimator of $R$. Hence Fact 2.1(a), that the unbiased estimator beats the MLE for $R$ at
# $\alpha$ = 1, 2 and 4; and Corollary 2.1, that the recommended one always beats both.
#
# A rising curve does preserve the *order* of two values, which is enough
# to carry a confidence interval across. It does not preserve *squared distances*. Where $R$ bends,
# it shrinks errors on one side and stretches them on the other.
#
# So we compute the MSE of $R$ itself, by averaging over the law of $W$. The density of $\log W$ is
# exponential on each side of zero.

# %%
ESTIMATORS = {"MLE": "mle", "unbiased": "unbiased", "recommended": "minimum_mse"}
steps = np.arange(0.015, 21, 0.03)  # midpoints, over a standard exponential
mass = np.exp(-steps) / np.exp(-steps).sum()


def mse_of_r(α, ρ, n, m, estimator):
    α, ρ = np.expand_dims(α, -1), np.expand_dims(ρ, -1)
    model = rl.ParetoPareto(α, ρ)
    W = np.exp(np.append(steps / n, -steps / m) / α)
    weights = np.append(m * mass, n * mass) / (n + m)  # W exceeds 1 with chance m / (n + m)
    estimated = rl.ParetoPareto(α, ρ * model.multiplier(n, m, estimator) * W).reliability()
    return (estimated - model.reliability()) ** 2 @ weights


# %% [markdown]
# For a second route we simulate whole samples, and apply the estimators as a user would. We take
# $n = m = 10$, $\alpha = 1$ and $\rho = 2$, a case that the paper's claims cover.


# %%
def experiment(size, rng, α, ρ):
    model = rl.ParetoPareto(α, ρ)
    X, Y = np.moveaxis(model.rvs((size, 10), rng=rng), -1, 0)
    ratios = {label: model.estimate(X, Y, α, name) for label, name in ESTIMATORS.items()}
    limits = model.ratio_interval(X, Y, α)
    return {"ρ": rl.Trial(ratios["MLE"], ρ, *limits)} | {
        label: rl.Trial(rl.ParetoPareto(α, ratio).reliability(), model.reliability())
        for label, ratio in ratios.items()
    }


# %% [markdown]
# The three are close, so we draw 200,000 samples.

# %%
options = {"replicates": 200_000, "chunk_size": 20_000, "progress": False}
study = rl.run_study(experiment, {"α": [1], "ρ": [2]}, rng=1, **options).set_index("estimator")

# %%
duel = pd.DataFrame(index=list(ESTIMATORS))
duel["MSE of ρ"] = [rl.ParetoPareto(1, 2).mse(10, 10, name) for name in ESTIMATORS.values()]
duel["MSE of R"] = [mse_of_r(1, 2, 10, 10, name) for name in ESTIMATORS.values()]
duel["simulated"], duel["error"] = study.mse, study.mse_se
rl.show(duel, {"MSE of ρ": ".4f"} | dict.fromkeys(["MSE of R", "simulated", "error"], ".6f"))

# %% [markdown]
# Going down the table, the estimators get better for $\rho$ and *worse* for $R$. One such case
# refutes both Fact 2.1(a) and Corollary 2.1.

# %%
for claim, label in ("fact_2_1a", "unbiased"), ("corollary_2_1", "recommended"):
    own, rival = duel.loc[label], duel.loc["MLE", "MSE of R"]
    paper.claim(
        claim,
        own["MSE of R"] < rival,
        own["MSE of R"],
        method="quadrature and simulation",
        second=rl.Computed.from_mean(own.simulated, own.error),
        note=f"At n = m = 10, α = 1, ρ = 2 its MSE is {own['MSE of R']:.6f} against {rival:.6f}.",
    )

# %% [markdown]
# Is that case a freak? The map shows the winner for each shape and ratio, at $n = m = 10$.

# %%
ratios, alphas = np.geomspace(1 / 8, 8, 97), np.geomspace(1 / 4, 4, 25)
risks = np.array([[mse_of_r(a, ratios, 10, 10, e) for a in alphas] for e in ESTIMATORS.values()])

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(6, 4.4))
tints = {"MLE": ("#9fcae2", ""), "unbiased": ("#efc29f", "//"), "recommended": ("#9fdaca", "..")}
for index, (label, (tint, hatch)) in enumerate(tints.items()):
    # Each estimator is painted over those before it, wherever it beats them all.
    lead = np.log(risks[:index].min(axis=0, initial=1) / risks[index])
    ax.contourf(ratios, alphas, lead, [0, np.inf], colors=tint, hatches=[hatch])
    ax.fill([], [], facecolor=tint, hatch=hatch, label=label)
ax.plot(2, 1, "k*", markersize=14)
ax.set(xscale="log", yscale="log", xlabel="ratio of scales ρ", ylabel="shape α")
ax.set_xticks([1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8], ["1/8", "1/4", "1/2", "1", "2", "4", "8"])
ax.set_yticks(shapes, ["1/4", "1/2", "1", "2", "4"])
ax.minorticks_off()
fig.legend(loc="outside upper center", ncols=3, title="Least MSE for the reliability R")
plt.show()

# %% [markdown]
# The star is our counterexample. The paper's two estimators share the left half, where $\rho < 1$
# and parts usually *break*. The plain MLE wins the whole right half, where parts usually hold. The
# reason is that shrinking $\hat\rho$ guards against large overestimates. Those are costly for
# $\rho$, but cheap for $R$, which cannot pass 1.
#
# Do not conclude that the MLE is simply the best. With unequal samples it is more biased, and the
# ranking changes again. Here is the winner at the star, for each of the paper's nine designs.

# %%
winners = {s: min(ESTIMATORS, key=lambda e: mse_of_r(1, 2, *s, ESTIMATORS[e])) for s in designs}
rl.show(pd.Series(winners).unstack().rename_axis("n").add_prefix("m = "))

# %% [markdown]
# No estimator wins everywhere, and the recommended one wins none of these. Compute the MSE of the
# quantity that you care about, at your own sample sizes.
#
# Fact 2.1(b) says only that neither of two estimators always wins for small shapes. That holds:

# %%
gains = [np.subtract(risks[0], risks[1])[np.isclose(alphas, shape)] for shape in (1 / 4, 1 / 2)]
mixed = all(gain.min() < 0 < gain.max() for gain in gains)
paper.claim("fact_2_1b", mixed, method="quadrature, which finds a win for each")

# %% [markdown]
# ## An interval for ρ
#
# The law of $\rho/\hat\rho = 1/W$ does not depend on $\rho$, so it is a *pivot*, and its quantiles
# give an interval. To derive its density we integrate over the ratio's denominator. The same
# function, for samples of one, will give the density of $Y/X$.


# %%
def quotient_density(q, top, bottom):
    """The density of U / V, for Pareto variables of scale 1 with the shapes `top` and `bottom`."""

    def joint(v):
        return v * top * (q * v) ** (-top - 1) * bottom * v ** (-bottom - 1)

    return integrate.quad(joint, max(1, 1 / q), np.inf, epsabs=0, epsrel=1e-11)[0]


points = [0.8, 0.95, 1.05, 1.3]
printed = m * n * α / (m + n) * sp.Piecewise((x ** (A - 1), x < 1), (x ** (-C - 1), True))
derived = [quotient_density(q, top=20 * 2, bottom=10 * 2) for q in points]
paper.formula("pivot", printed, derived, at=point | {x: points}, method="quadrature")

# %% [markdown]
# The paper leaves the probability $p$ in each tail, and calls its interval conservative. We compute
# the coverage from the pivot's distribution function, and simulate it as well.


# %%
def coverage(n, m, α, p):
    def below(q):
        return m / (n + m) * q ** (n * α) if q < 1 else 1 - n / (n + m) * q ** (-m * α)

    return below((p * (1 + m / n)) ** (-1 / (m * α))) - below((p * (1 + n / m)) ** (1 / (n * α)))


covered = pd.Series({sizes: coverage(*sizes, 1, 0.025) for sizes in [(10, 10), (10, 30), (200, 2)]})
rl.show(covered.rename_axis(["n", "m"]).rename("exact coverage"), ".2%")

note = f"Simulated at n = m = 10: {study.coverage['ρ']:.2%} ± {study.coverage_se['ρ']:.2%}."
everywhere = product([1, 2, 10, 30, 200], [1, 2, 10, 30, 200], shapes, [0.005, 0.025, 0.1])
safe = all(round(coverage(*case) - (1 - 2 * case[-1]), 12) >= 0 for case in everywhere)
paper.claim("interval", safe, method="exact coverage on a grid", note=note)

# %% [markdown]
# The interval is in fact exact, unless the samples are so unequal that one tail does not fit on its
# own side of the pivot's peak. Then it covers more often than it says.
#
# ## The share X / (X + Y)
#
# If $X$ is income and $Y$ is spending, one may ask how $X/(X+Y)$ is distributed. It equals
# $1/(1+Q)$ for $Q = Y/X$, so its density (2.8) follows from that of $Q$, which is (2.7).

# %%
share = 0.4
odds = (1 - share) / share
of_quotient = np.array([r * quotient_density(r * odds, a, a) for a, r in cases])

tails = (ρ**-α * x ** (-α - 1), x >= 1 / ρ), (ρ**α * x ** (α - 1), True)
paper.formula(
    "eq_2_7", α / 2 * sp.Piecewise(*tails), of_quotient, at=grid | {x: odds}, method="quadrature"
)
lower, upper = ρ**-α * x ** (α - 1) / (1 - x) ** (α + 1), ρ**α * (1 - x) ** (α - 1) / x ** (α + 1)
density = α / 2 * sp.Piecewise((lower, x <= ρ / (1 + ρ)), (upper, True))
paper.formula("eq_2_8", density, of_quotient / share**2, at=grid | {x: share}, method="quadrature")

# %% tags=["hide-input"]
r = np.linspace(0.002, 0.998, 499)
fig, axes = plt.subplots(2, figsize=(6, 5.2), sharex=True)
for ax, shape in zip(axes, [0.5, 3], strict=True):
    for ratio in 0.25, 0.5, 2, 4:
        ax.plot(r, rl.ParetoPareto(shape, ratio).ratio_pdf(r), label=f"ρ = {ratio}")
    ax.set(title=f"α = {shape}", ylabel="density", ylim=(0, 10 if shape > 1 else 4))
ax.set(xlabel="share X / (X + Y)")
axes[0].legend(ncols=2, loc="upper center")
plt.show()

# %% [markdown]
# Each density has a corner at $\rho/(1+\rho)$. With the heavy tails of the upper panel, one
# variable often dwarfs the other, and the mass piles up at both ends. Notice that the curves for
# $\rho$ and $1/\rho$ are mirror images, because swapping them swaps $X$ and $Y$.
#
# ### Table 2.2
#
# Equation (2.9) gives the moments through the hypergeometric function. The library integrates the
# density instead.


# %%
def moment(k, α, ρ):
    near = α / (k + α) * ρ**k * special.hyp2f1(k, k + α, k + α + 1, -ρ)
    return (special.hyp2f1(k, α, α + 1, -1 / ρ) + near) / 2


def summarise(m1, m2, m3):
    variance = m2 - m1**2
    return m1, variance, (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5


models = rl.ParetoPareto(grid[α], grid[ρ])
moments = np.array([moment(k, grid[α], grid[ρ]) for k in (1, 2, 3)])
paper.formula("eq_2_9", moments, [models.ratio_moment(k) for k in (1, 2, 3)], method="quadrature")

# %%
summary = np.transpose(summarise(*moments))
paper.table("table_2_2", summary, second=np.transpose(models.ratio_stats()))
paper.claim(
    "fact_2_2", all((summary[:, 2] > 0) == (grid[ρ] < 1)), method="computing all eight cases"
)

# %% [markdown]
# You can see that something is wrong without computing at all. By the mirror rule, the rows for
# $\rho = 1/4$ and 4 must have equal variances and opposite skewness, and the printed ones do not.
#
# For $\alpha = 3$ we can show the cause. Skewness is a small difference of large moments, so we try
# rounding the moments to five decimals first. The last column is the most that such rounding could
# move the result.

# %%
nudges = [
    summarise(*(moments + np.c_[list(signs)]))[2] for signs in product([-5e-6, 5e-6], repeat=3)
]
skewness = paper.printed_table("table_2_2")[["skewness"]].astype(float)
skewness["from rounded moments"] = summarise(*moments.round(5))[2]
skewness["printed error"] = abs(skewness.skewness - summary[:, 2])
skewness["possible error"] = abs(nudges - summary[:, 2]).max(axis=0)
rl.show(skewness.rename(columns={"skewness": "printed"}).loc["3"], ".5f")

# %% [markdown]
# Two of the four come out to all five decimals, which is no accident. The other two are within what
# rounding can do, so we suspect the same cause. Nothing we tried explains the block for
# $\alpha = 1/2$, where even the means are off.
#
# ## Pareto against a power function
#
# Now the stress has a ceiling $\theta$, with $P(Y < y) = (y/\theta)^\delta$ below it. The strength
# is Pareto with floor $\beta$, and $\eta = \beta/\theta$ is less than 1, so the two overlap.
# Proposition 3.1 gives
#
# $$ R(\eta) = \frac{\delta\,\eta^\alpha - \alpha\,\eta^\delta}{\delta - \alpha} . $$
#
# The paper excludes $\alpha = \delta$, but the limit $\eta^\alpha(1 - \alpha\log\eta)$ exists, and
# the library handles it.

# %%
R = (δ * η**α - α * η**δ) / (δ - α)
overlap = sp.integrate(α * η**α * x ** (δ - α - 1), x, conds="none")  # strength below the ceiling
derived = overlap.subs(x, 1) - overlap.subs(x, η) + η**α
model = rl.ParetoPower(2, 3, 0.5)
paper.formula("proposition_3_1a", R, derived, second=model.reliability(), at=point | {η: 0.5})

# %% [markdown]
# Part (b) of the proposition says that $R$ decreases with $\eta$. But raising the floor of the
# strength can only help, and the slope is indeed positive.

# %%
slope = float(R.diff(η).subs(point | {η: 0.5}))
nudged = rl.ParetoPower(2, 3, 0.5 + np.array([-1e-5, 1e-5])).reliability()
paper.claim(
    "proposition_3_1b",
    slope < 0,
    slope,
    method="differentiation",
    second=(nudged[1] - nudged[0]) / 2e-5,
    note=f"At α = 2, δ = 3, η = 0.5 the slope is {slope:+.2f}.",
)

# %% [markdown]
# ### Table 3.1
#
# The MLE is $\hat\eta = \min X / \max Y$. Everything above carries over with $c = +m\delta$. Both
# extremes now err in the same direction, so the MLE is always too high, and removing its bias pays.

# %%
θ = sp.Symbol("theta", positive=True)
of_maximum = (((x / θ) ** δ) ** m).diff(x)
paper.formula("maximum", m * δ / θ ** (m * δ) * x ** (m * δ - 1), of_maximum, at=point | {θ: 4})

mean, variance, unbias, unbiased_variance, best = theory(n * α, m * δ)
C = m * δ
one, two = (A - 1) * (C - 1), (A - 2) * (C - 2)
paper.formula("eq_3_4", [A * C / one, A * C / two - (A * C / one) ** 2], [mean, variance], at=point)
paper.formula(
    "eq_3_5", [one / (A * C), one**2 / (A * C * two) - 1], [unbias, unbiased_variance], at=point
)
paper.formula("best_multiple_eta", two / one, best, at=point)

# %%
two_shapes = np.array([[2, 3], [3, 2]])
both_mses = sp.lambdify([n, m, α, δ], [variance + (mean - 1) ** 2, unbiased_variance])
models = rl.ParetoPower(*two_shapes, 1)
paper.table(
    "table_3_1",
    [row for sizes in designs for row in both_mses(*sizes, *two_shapes)],
    second=[models.mse(*sizes, name) for sizes in designs for name in ("mle", "unbiased")],
)

# %% [markdown]
# The table reproduces in full. Fact 3.1 then makes the same leap from $\eta$ to $R$, so we test it
# in the same way. An estimate of $\eta$ above 1 means that the samples do not overlap, and we read
# it as $R = 1$.


# %%
def mse_of_power_r(α, δ, η, estimator, n=10, m=10):
    model, (a, c) = rl.ParetoPower(α, δ, np.expand_dims(η, -1)), (n * α, m * δ)
    log_w = steps / min(a, c)
    # The density of a sum of two exponentials, in a form that also holds when a equals c.
    weight = np.exp(-steps) * log_w * special.exprel(-abs(a - c) * log_w)
    ratio = model.ratio * model.multiplier(n, m, estimator) * np.exp(log_w)
    errors = rl.ParetoPower(α, δ, ratio).reliability() - model.reliability()
    return errors**2 @ weight / weight.sum()


# %% tags=["hide-input"]
etas = np.linspace(0.05, 0.98, 94)
fig, ax = plt.subplots()
for label, name in list(ESTIMATORS.items())[1:]:
    ax.plot(etas, mse_of_power_r(2, 3, etas, name) / mse_of_power_r(2, 3, etas, "mle"), label=label)
ax.axhline(1, color="grey", linewidth=1)
ax.set(xlabel="η, at α = 2, δ = 3 and n = m = 10", ylabel="MSE for R, over the MLE's", ylim=(0, 3))
ax.legend()
plt.show()

# %% [markdown]
# Below the grey line the paper's advice is good, and that is most of the range. But close to
# $\eta = 1$, where parts are most reliable, the MLE wins again. We pin one case on each side. The
# second has other shapes, and so also refutes the word "only" in Fact 3.1, if it is read strictly.


# %%
def power_experiment(size, rng, α, δ, η):
    model = rl.ParetoPower(α, δ, η)
    X, Y = np.moveaxis(model.rvs((size, 10), rng=rng), -1, 0)
    estimate = rl.ParetoPower(α, δ, model.estimate(X, Y, α, δ, "unbiased")).reliability()
    return {"unbiased": rl.Trial(estimate, model.reliability())}


settings = [{"α": 2, "δ": 3, "η": 0.95}, {"α": 1, "δ": 4, "η": 0.5}]
power_study = rl.run_study(power_experiment, settings, rng=2, **options)

# %%
for claim, row, wins in zip(
    ["fact_3_1", "fact_3_1_only"], power_study.itertuples(), [True, False], strict=True
):
    own, rival = (mse_of_power_r(row.α, row.δ, row.η, name) for name in ("unbiased", "mle"))
    paper.claim(
        claim,
        (own < rival) == wins,
        own,
        method="quadrature and simulation",
        second=rl.Computed.from_mean(row.mse, row.mse_se),
        note=f"At α = {row.α}, δ = {row.δ}, η = {row.η} its MSE is {own:.3g} against {rival:.3g}.",
    )

# %% [markdown]
# ## Going further
#
# ### The share for a Pareto and a power function
#
# The abstract promises the distribution of $X/(X+Y)$ for this second pair too, but the text we hold
# stops before it. What follows is our own derivation; we had no published figure to compare.
#
# Let $Q = \eta Y/X$. Then $-\log Q$ is a sum of two exponentials with rates $\alpha$ and $\delta$.
# The share is $1/(1 + Q/\eta)$, and a change of variable gives its density for $r > \eta/(1+\eta)$:
#
# $$
# f(r) = \frac{\alpha\delta}{\delta - \alpha} \, \frac{q^\alpha - q^\delta}{r(1 - r)} ,
# \qquad q = \eta\,\frac{1 - r}{r} .
# $$
#
# Its $k$th moment is $(\delta H_\alpha - \alpha H_\delta)/(\delta - \alpha)$, where
# $H_c = {}_2F_1(k, c; c + 1; -1/\eta)$. We hold this against the library's quadrature, and against
# a simulation.


# %%
def power_moment(k, α, δ, η):
    H = {c: special.hyp2f1(k, c, c + 1, -1 / η) for c in (α, δ)}
    return (δ * H[α] - α * H[δ]) / (δ - α)


etas = np.array([0.1, 0.25, 0.5, 0.9])
ours = summarise(*(power_moment(k, 2, 3, etas) for k in (1, 2, 3)))
np.testing.assert_allclose(ours, rl.ParetoPower(2, 3, etas).ratio_stats(), rtol=1e-8)
columns = ["mean", "variance", "skewness"]
rl.show(
    pd.DataFrame(np.transpose(ours), pd.Index(etas, name="η"), columns),
    ".5f",
    caption="α = 2, δ = 3",
)

# %% tags=["hide-input"]
fig, ax = plt.subplots()
for index, eta in enumerate(etas[[0, 2, 3]]):
    model = rl.ParetoPower(2, 3, eta)
    X, Y = model.rvs(100_000, rng=index).T
    ax.hist(X / (X + Y), np.linspace(0, 1, 81), density=True, color=f"C{index}", alpha=0.25)
    ax.plot(r, model.ratio_pdf(r), label=f"η = {eta}")
ax.set(xlabel="share X / (X + Y), at α = 2 and δ = 3", ylabel="density")
fig.legend(loc="outside upper center", ncols=3)
plt.show()

# %% [markdown]
# The shaded histograms are simulated, and follow the curves. The share now has a floor at
# $\eta/(1+\eta)$, and no mirror rule. Its skew to the right fades as $\eta$ grows.
#
# ### Exercises
#
# 1. Redraw the map for $n = 10$ and $m = 30$. Does the MLE win anywhere?
# 2. Put both ends of `ratio_interval` through $R(\rho)$, and simulate the coverage. Why does an
#    interval survive that step when an MSE ranking does not?
# 3. Here stress and strength are independent. [Cho, Ko and Kang](cho_bivariate_pareto.ipynb) give
#    them a common shock. Compare their $P(X < Y)$ with `rl.stress_strength` of the two margins.
#
# ## Scorecard and findings

# %%
paper.finish()
