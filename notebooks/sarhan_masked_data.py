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
# # Sarhan: when the cause of a failure is hidden
#
# Ammar M. Sarhan, *Estimations of the parameters in a two-component system using dependent masked
# data*. The text we hold gives no year or journal.
#
# Thirty units have failed, each because one of its two parts did. In ten you found the culprit. The
# other twenty burnt out, and hid the evidence. How reliable is each part?
#
# You might share out the twenty in the proportions of the ten. But if one part is more likely to
# start a fire, that is unfair to the other. The paper shows how to allow for such *dependent
# masking*, by maximum likelihood and by Bayes' rule. Its method is sound. Its numerical evidence,
# and the conclusions drawn from that, mostly are not.

# %%
import matplotlib.pyplot as plt
import mpmath
import numpy as np
import pandas as pd
import sympy as sp
from scipy import optimize, special, stats

import reprolib as rl

rl.use_style()
paper = rl.Replication("sarhan_masked_data")
paper.overview()

# %% [markdown]
# ## The model and the data
#
# The parts are independent, and part $j$ outlives $t$ with probability $(\tau/t)^{\theta_j}$. As in
# [Cho, Ko and Kang](cho_bivariate_pareto.ipynb), such Pareto lifetimes are exponential in log time.
#
# | Symbol | Meaning |
# | --- | --- |
# | $\theta_1$, $\theta_2$ | the parts' shapes: the larger, the sooner a part fails |
# | $\tau$ | the least possible lifetime, known |
# | $\lambda_3$, $\lambda_4$ | the chances that a failure of part 1, or of part 2, is masked |
# | $\pi$ | the masking ratio $\lambda_4/\lambda_3$, taken as known |
# | $n_1$, $n_2$, $n_{12}$ | failures traced to part 1, traced to part 2, and masked; $n$ in all |
# | $T$ | the total log time on test, $\sum \log(t_i/\tau)$; the paper uses $B_1 = e^{-T}$ |

# %%
t, τ, θ1, θ2, π, λ3, T, N1, N2, N12 = sp.symbols(
    "t tau theta1:3 pi lambda3 T n1 n2 n12", positive=True
)
point = {t: 0.15, τ: 0.1, θ1: 2.8, θ2: 3.5, π: 0.5, λ3: 0.7, T: 3.5, N1: 4, N2: 6, N12: 20}
alive = [(τ / t) ** θ1, (τ / t) ** θ2]

printed = [θ1 / τ * (τ / t) ** (θ1 + 1), θ1 / t, θ1 * sp.log(t / τ)]
derived = [-alive[0].diff(t), -alive[0].diff(t) / alive[0], -sp.log(alive[0])]
paper.formula("eq_2_1_to_4", printed, derived, at=point)

# %% [markdown]
# The paper's Table 1 lists 30 simulated failures, to three decimals. Everything below needs only
# four numbers from it.

# %%
TRUTH, SCALE, PRIORS = np.array([2.8, 3.5]), 0.1, [(0.01, 5.59), (0.03, 6.97)]
sample = rl.read_masked(paper.folder / "sample.csv")
counts = [sum(found == kind for found in sample.candidates) for kind in ({1}, {2}, {1, 2})]

b1, *ends = (np.prod(SCALE / (sample.time + shift)) for shift in (0, -0.0005, 0.0005))
from_table = dict(zip(["n1", "n2", "n12"], counts, strict=True))
paper.values({"b1": rl.Computed.from_rounded(b1, ends)} | from_table)

# %% [markdown]
# The author evidently computed $B_1$ before rounding the times, so the printed value is better than
# ours. From here on we use it, which makes our checks of Table 2 sharp checks of the paper against
# itself. To give the library the same data, we stretch the log times a little.

# %%
B1 = paper.printed("b1")
total = -np.log(float(B1))
times = SCALE * (sample.time / SCALE) ** (total / -np.log(b1))
PARETO = {"family": "pareto", "scale": SCALE}

# %% [markdown]
# ## Maximum likelihood
#
# A traced failure contributes its part's density. A masked one could be either part's, so it
# contributes both, each weighted by its chance of being masked. Dropping what does not involve the
# shapes leaves equation (3.7):
#
# $$
# L = \theta_1^{n_1}\,\theta_2^{n_2}\,(\theta_1 + \pi\theta_2)^{n_{12}}
#     \,e^{-(\theta_1 + \theta_2)T} .
# $$
#
# We check it for one failure of each kind, and differentiate it for (3.10).

# %%
L = θ1**N1 * θ2**N2 * (θ1 + π * θ2) ** N12 * sp.exp(-(θ1 + θ2) * T)
by_1, by_2 = -alive[0].diff(t) * alive[1], -alive[1].diff(t) * alive[0]
kinds = [(1 - λ3) * by_1, (1 - π * λ3) * by_2, λ3 * by_1 + π * λ3 * by_2]
constant = (1 - λ3) * (1 - π * λ3) * λ3 / t**3
one_each = L.subs({N1: 1, N2: 1, N12: 1, T: 3 * sp.log(t / τ)})
paper.formula("eq_3_7", one_each, sp.prod(kinds) / constant, at=point)

score = [N1 / θ1 + N12 / (θ1 + π * θ2) - T, N2 / θ2 + π * N12 / (θ1 + π * θ2) - T]
paper.formula("eq_3_10", score, [sp.expand_log(sp.log(L)).diff(θ) for θ in (θ1, θ2)], at=point)

# %% [markdown]
# Together the two equations say that $\hat\theta_1 + \hat\theta_2 = n/T$: masking hides *which*
# part failed, not how soon. How to split that sum is a quadratic, and Theorem 3.1 gives its root.
# These are the maximum-likelihood estimates (MLEs).


# %%
def mle(n1, n2, n12, T, π):
    """Equations (3.8) and (3.9)."""
    n = n1 + n2 + n12
    b = n2 + π * n1 - (1 - π) * n
    root = (b**2 + 4 * π * (1 - π) * n1 * n) ** 0.5
    return np.array([root - b, b + 2 * (1 - π) * n - root]) / (2 * (1 - π) * T)


RATIOS = [0.1, 0.5, 0.9]
slopes = sp.lambdify([[θ1, θ2], N1, N2, N12, T, π], score)
roots = [optimize.fsolve(slopes, [5, 2], (*counts, total, ratio), xtol=1e-12) for ratio in RATIOS]
paper.formula(
    "theorem_3_1", [mle(*counts, total, ratio) for ratio in RATIOS], roots, method="root finding"
)

# %% [markdown]
# At $\pi = 1$ masking says nothing about the cause, and sharing out in proportion is right after
# all (Corollary 3.1). A ratio above 1 needs no new theory, as we can swap the parts' names.

# %%
in_proportion = [N / T * (1 + N12 / (N1 + N2)) for N in (N1, N2)]
solved = [slope.subs(π, 1).subs(dict(zip([θ1, θ2], in_proportion, strict=True))) for slope in score]
paper.formula(
    "corollary_3_1", solved, [sp.S.Zero] * 2, at=point, scale=1, method="substitution in (3.10)"
)

swapped = L.subs({θ1: θ2, θ2: θ1, N1: N2, N2: N1, π: 1 / π}, simultaneous=True)
paper.claim(
    "any_ratio",
    sp.simplify(sp.factor(swapped / L)).free_symbols == {π, N12},
    method="symbolic proof",
)

# %% [markdown]
# Two cautions. Near $\pi = 1$, formula (3.8) divides one tiny difference by another and loses its
# digits; the library rearranges it. And when every cause is masked, the paper says that there is no
# MLE. The formulas still give numbers for $\pi < 1$, but one is 0, which is no Pareto shape. The
# library reports that as a boundary estimate.

# %%
nearly = 1 - 1e-15
naive = mle(*counts, total, nearly)[0]
stable = rl.fit_masked(times, sample.candidates, masking_ratio=nearly, **PARETO).params[0]
print(f"θ₁ at π = 1 - 1e-15: {naive:.3f} by (3.8), {stable:.3f} by the library")

# %%
blind = mle(0, 0, 30, total, np.arange(1, 100) / 100)
paper.claim("wholly_masked", np.allclose(blind[1], 0), method="the estimate of θ₂ on a grid of π")

# %% [markdown]
# ### Theorem 3.2: the sum of the estimates
#
# $T$ is a sum of $n$ exponentials, so it has a gamma law, and the moments of $n/T$ are ratios of
# gamma functions. The bias and the variance vanish as $n$ grows.

# %%
n, θ = sp.symbols("n theta", positive=True)
mean, square = (sp.gammasimp((n * θ) ** k * sp.gamma(n - k) / sp.gamma(n)) for k in (1, 2))
printed = [n * θ / (n - 1), (n * θ) ** 2 / ((n - 1) ** 2 * (n - 2))]
paper.formula("sum_moments", printed, [mean, square - mean**2], at={n: 30, θ: TRUTH.sum()})

mse_of_sum = sp.factor(square - 2 * θ * mean + θ**2)
paper.claim("unbiased", sp.limit(mean, n, sp.oo) == θ, method="symbolic proof")
paper.claim("consistent", sp.limit(mse_of_sum, n, sp.oo) == 0, method="symbolic proof")

# %% [markdown]
# The theorem also calls the sum *sufficient*, meaning that the rest of the data adds nothing. Then
# two samples with the same sum would weigh any two hypotheses alike. But take one sample traced
# wholly to part 1, and another with the same times traced wholly to part 2.


# %%
def support(n1, n2):
    """The log-likelihood ratio of θ = (2, 1) against θ = (1, 2)."""
    own = L.subs({N1: n1, N2: n2, N12: 0, T: total})
    return float(sp.log(own.subs({θ1: 2, θ2: 1}) / own.subs({θ1: 1, θ2: 2})))


gap = support(30, 0) - support(0, 30)
note = f"Their log-likelihood ratios differ by {gap:.1f}, where sufficiency needs 0."
by_binomial = np.diff(
    stats.binom.logpmf([0, 30], 30, 2 / 3) - stats.binom.logpmf([0, 30], 30, 1 / 3)
)[0]
paper.claim("sufficient", gap == 0, gap, method="counterexample", second=by_binomial, note=note)

# %% [markdown]
# ## Bayes estimates
#
# Give each shape a uniform prior on a range $[a_j, b_j]$. The posterior is then the likelihood, cut
# to that box, and the Bayes estimate is its mean. To integrate it, expand the masked factor by the
# binomial theorem (Corollary 4.1). Term $j$ is the case that part 1 caused $j$ of the masked
# failures, and it splits into two integrals of the form
#
# $$ I_{a,b}(n, Q) = \int_a^b u^n Q^u \, du . $$
#
# Lemma 4.1 writes this as a finite sum. In the text we hold the sum starts at $i = 1$; it must
# start at 0. We use the incomplete gamma function instead.


# %%
def integral(n, Q, a, b):
    rate = -np.log(Q)
    mass = special.gammainc(n + 1, rate * b) - special.gammainc(n + 1, rate * a)
    return special.gamma(n + 1) * mass / rate ** (n + 1)


def lemma(n, Q, a, b, start=0):
    Q, a, b = map(mpmath.mpf, (Q, a, b))  # double precision, but the same on every machine
    result = 0
    for i in range(start, n + 1):
        factor = (-1) ** i * mpmath.ff(n, i) / mpmath.log(Q) ** (i + 1)
        result += factor * (b ** (n - i) * Q**b - a ** (n - i) * Q**a)
    return float(result)


# %%
case = (4, float(B1), *PRIORS[0])
paper.formula("lemma_4_1", lemma(*case, start=1), integral(*case), second=lemma(*case))

powers, bases = pd.Index([10, 20, 25, 30], name="n"), {"Q = B₁": float(B1), "Q = 0.5": 0.5}
ratios = [
    [lemma(k, Q, *PRIORS[0]) / integral(k, Q, *PRIORS[0]) for Q in bases.values()] for k in powers
]
rl.show(
    pd.DataFrame(ratios, powers, bases), ".3f", caption="The corrected sum, over the true value"
)

# %% [markdown]
# The corrected sum serves for the paper's example, but not in general. With less time on test, $Q$
# is larger and the terms cancel: at $Q = 0.5$ and $n = 30$ no digit is left. And before $n = 200$
# its factorials overflow. The library works in logarithms, and copes with thousands of failures.
#
# Every result of the paper's section 4 is a ratio of sums like this one, where $I_1$ and $I_2$ run
# over the two priors' ranges at $Q = B_1$:
#
# $$
# \Psi = \sum_{j=0}^{n_{12}} \binom{n_{12}}{j} \pi^{n_{12} - j}\,I_1(n_1 + j)\,I_2(n - n_1 - j) .
# $$
#
# Raising a power gives a moment, and scaling $Q$ gives a part's reliability. (The text we hold
# mixes up the letters $i$ and $j$ in two of these formulas. Only one reading is possible, so we do
# not count that.)


# %%
def psi(counts, B, π, powers=(0, 0), factors=(1, 1), priors=PRIORS):
    """Equations (4.7), (4.15) and (4.23) in one."""
    n1, n2, n12 = counts
    j = np.arange(n12 + 1)
    first = integral(n1 + j + powers[0], B * factors[0], *priors[0])
    second = integral(n2 + n12 - j + powers[1], B * factors[1], *priors[1])
    return (special.comb(n12, j) * π ** (n12 - j) * first * second).sum()


def bayes(counts, B, π, priors=PRIORS):
    moments = [psi(counts, B, π, powers, priors=priors) for powers in [(0, 0), (1, 0), (0, 1)]]
    return np.array(moments[1:]) / moments[0]


# %% [markdown]
# To check those formulas we use brute force: lay a grid of quadrature points over the box, and
# weight each by the likelihood.

# %%
nodes, weights = special.roots_sh_legendre(40)
ticks = [a + (b - a) * nodes for a, b in PRIORS]
shapes = np.reshape(np.meshgrid(*ticks, indexing="ij"), (2, -1))
area = np.outer(weights, weights).ravel() * np.prod(np.diff(PRIORS))

example = (counts, float(B1), 0.5)
likelihood = sp.lambdify(
    [θ1, θ2], L.subs({N1: counts[0], N2: counts[1], N12: counts[2], T: total, π: 0.5})
)
mass = likelihood(*shapes) * area
posterior = mass / mass.sum()

# %% [markdown]
# The grid's total weight must equal $\Psi$, and its first three moments must equal the paper's
# ratios.

# %%
j = sp.Symbol("j")
term = sp.binomial(20, j) * θ1 ** (N1 + j) * θ2 ** (N2 + 20 - j) * π ** (20 - j)
expanded = sum(term.subs(j, k) for k in range(21)) * sp.exp(-(θ1 + θ2) * T)
paper.formula("corollary_4_1", expanded, L.subs(N12, 20), at=point)
paper.formula("theorem_4_1", psi(*example), mass.sum(), method="quadrature")

raised = [[psi(*example, powers=r * one) for one in np.eye(2)] for r in range(4)]
moment = np.array(raised) / psi(*example)
brute = [shapes**r @ posterior for r in (1, 2, 3)]
paper.formula("corollary_4_3", moment[1:], brute, method="quadrature")

# %% [markdown]
# The risk of a Bayes estimate is the posterior variance. No table uses the risks, or Theorem 4.3 on
# the parts' reliabilities, so we try them at a mission time of 0.12. The library is a third route.


# %%
def check_theorem(name, moment1, moment2, values, library):
    """Compare a mean and a risk, made from two moments, with brute force."""
    mean = values @ posterior
    brute = [mean, (values - mean[:, None]) ** 2 @ posterior]
    paper.formula(name, [moment1, moment2 - moment1**2], brute, second=library, method="quadrature")


library = rl.masked_posterior(times, sample.candidates, masking_ratio=0.5, bounds=PRIORS, **PARETO)
check_theorem("theorem_4_2", moment[1], moment[2], shapes, [library.mean, library.variance])

q = SCALE / 0.12
delta = np.array([[psi(*example, factors=q ** (r * one)) for one in np.eye(2)] for r in (1, 2)])
check_theorem("theorem_4_3", *delta / psi(*example), q**shapes, library.reliability(0.12))

# %% [markdown]
# Leaving one of the two integrals undone gives a marginal density.


# %%
def marginal(k):
    """Equations (4.11) and (4.12), for the shape at index k."""
    j, B = np.c_[: counts[2] + 1], float(B1)
    powers = counts[0] + j, counts[1] + counts[2] - j
    weight = special.comb(counts[2], j) * 0.5 ** (counts[2] - j) / psi(*example)
    other = integral(powers[1 - k], B, *PRIORS[1 - k])
    return (weight * B ** ticks[k] * ticks[k] ** powers[k] * other).sum(axis=0)


rows = posterior.reshape(40, 40)
summed = [rows.sum(axis=1), rows.sum(axis=0)] / (weights * np.diff(PRIORS))
paper.formula("corollary_4_2", [marginal(0), marginal(1)], summed, method="quadrature")

# %% [markdown]
# ## Table 2
#
# The theory holds. Now the numbers: both estimates for three masking ratios, each with its
# percentage error against the true shapes, 2.8 and 3.5.


# %%
def with_errors(estimates):
    """Rows of Table 2, from the estimates laid out as (ratio, method, shape)."""
    errors = 100 * abs(np.array(estimates) / TRUTH - 1)
    return np.stack([estimates, errors], axis=-1).transpose(0, 2, 1, 3).reshape(6, 4)


def table_2(B):
    return with_errors([[mle(*counts, -np.log(B), π), bayes(counts, B, π)] for π in RATIOS])


def by_library(times, candidates, π, priors=PRIORS):
    options = {"masking_ratio": π, **PARETO}
    fit = rl.fit_masked(times, candidates, **options)
    return fit.params, rl.masked_posterior(times, candidates, bounds=priors, **options).mean


# %% [markdown]
# We compute the table at the printed $B_1$, and at both ends of its rounding. The library is the
# second route.

# %% tags=["hide-input"]
ours, low, high = map(table_2, [float(B1), B1.low, B1.high])
cells = [
    [
        rl.Computed.from_rounded(value, ends, self_check=True)
        for value, *ends in zip(*rows, strict=True)
    ]
    for rows in zip(ours, low, high, strict=True)
]
again = with_errors([by_library(times, sample.candidates, π) for π in RATIOS])
paper.table("table_2", cells, second=again)

# %% [markdown]
# The MLEs reproduce. Not one Bayes estimate does, and the plot shows how far off they are.

# %% tags=["hide-input"]
printed = paper.printed_table("table_2").astype(float)
fig, axes = plt.subplots(2, figsize=(6, 5.6), sharex=True)
for k, ax in enumerate(axes):
    values = np.linspace(0, 7.2, 400)
    ax.fill_between(values, library.marginal_pdf(k + 1, values), alpha=0.3, label="posterior")
    ax.axvline(library.mean[k], color="C0", label="its mean")
    ax.axvline(printed.Bayes.iloc[2 + k], color="C1", linestyle="--", label="printed estimate")
    ax.axvline(TRUTH[k], color="black", linestyle=":", label="truth")
    ax.set(title=f"θ{'₁₂'[k]}, at π = 0.5", ylabel="density", ylim=(0, None))
ax.set(xlabel="shape")
axes[0].legend(loc="upper left")
plt.show()

# %% [markdown]
# The printed estimates lie well to the left of the means. Notice also the cliff in the upper panel:
# the prior forbids values that the data find likely, and that is what holds the Bayes estimate
# down.
#
# ### Where the printed estimates come from
#
# Both are too small, as if there had been fewer failures in the same time. So we try other counts
# of masked failures.


# %%
def miss(n12, upper=PRIORS[1][1]):
    """The largest gap between the six printed Bayes estimates and those for other inputs."""
    priors = [PRIORS[0], (PRIORS[1][0], upper)]
    estimates = [bayes([*counts[:2], n12], float(B1), π, priors) for π in RATIOS]
    return abs(np.ravel(estimates) - printed.Bayes).max()


trials = [(20, 6.97), (11, 6.97), (10, 6.97), (9, 6.97), (10, 6.9)]
index = pd.MultiIndex.from_tuples(trials, names=["n₁₂", "end of prior 2"])
rl.show(pd.Series([miss(*trial) for trial in trials], index, name="largest miss"), ".4f")
assert miss(10, 6.9) < 0.0005  # half a unit of the last printed digit

# %% [markdown]
# With 10 in place of 20, all six estimates come within 0.0024, and the neighbouring counts are
# nowhere near. One whole number explains six, so we are nearly certain. (Ten is also the number of
# *traced* failures, which suggests a mix-up.) What little remains goes away if the second prior
# ends at 6.9: all six then round to the printed digits. We fitted that figure, so it is only
# likely.
#
# ### What the example shows
#
# The paper concludes that Bayes wins every comparison, and that all errors shrink as $\pi$ nears
# 0.8. The first fails once the count is right. The second fails on the printed table itself.

# %% tags=["hide-input"]
lead, second = (table[5, 3] - table[5, 1] for table in (ours, again))
note = f"For θ₂ at π = 0.9 Bayes is off by {ours[5, 3]:.1f}% and the MLE by {ours[5, 1]:.1f}%."
paper.claim("bayes_wins_example", lead < 0, lead, second=second, method="counterexample", note=note)

rise, second = (table[5, 1] - table[3, 1] for table in (ours, again))
note = f"The MLE of θ₂ is off by {ours[3, 1]:.1f}% at π = 0.5, and by {ours[5, 1]:.1f}% at 0.9."
paper.claim("example_near_08", rise < 0, rise, second=second, method="counterexample", note=note)

# %% [markdown]
# Why 0.8? The paper calls it the exact value of $\pi$, and notes that it equals
# $\theta_1/\theta_2$. The data may have been masked that way, but the model does not require it:
# $\pi$ describes how failures are *diagnosed*, not how they arise.
#
# ## Table 3
#
# For each $\pi$ the paper simulates 5,000 samples of 30, and reports mean squared errors (MSEs). It
# does not say how it masked them. We try three designs.
#
# - **The paper's model.** Part 1 is masked with chance $\lambda_3$, and part 2 with $\pi\lambda_3$.
#   We take $\lambda_3 = 2/3$, the masked share in the example.
# - **True ratio 0.8.** The same, but the data always have the ratio 0.8. Only the estimators' $\pi$
#   varies.
# - **Our nearest design.** Either part is masked with chance 57%, and $\pi$ enters the estimators
#   only. We chose that figure to fit the MLE columns.

# %%
DESIGNS = {
    "paper's model": lambda π: (2 / 3, 2 / 3 * π),
    "true ratio 0.8": lambda π: (2 / 3, 2 / 3 * 0.8),
    "nearest": lambda π: (0.57, 0.57),
}


def experiment(size, rng, design, π, priors=PRIORS):
    data = rl.sample_masked(TRUTH, (size, 30), masking=DESIGNS[design](π), rng=rng, **PARETO)
    return {
        f"{method} {name}": rl.Trial(estimates @ pick, TRUTH @ pick)
        for method, estimates in zip(["MLE", "Bayes"], by_library(*data, π, priors), strict=True)
        for name, pick in {"θ1": [1, 0], "θ2": [0, 1], "θ1 + θ2": [1, 1]}.items()
    }


# %% [markdown]
# We run every design at the paper's size, for all ten values of $\pi$.

# %%
settings = {"design": DESIGNS, "π": np.arange(1, 11) / 10}
study = rl.run_study(experiment, settings, replicates=5000, rng=1, progress=False)
study = study.set_index(["design", "estimator", "π"]).sort_index()

# %% [markdown]
# We can also do without random numbers. The estimates depend only on the three counts, which are
# multinomial, and on $T$, which is gamma and independent of them. So the MSE is a finite sum of
# one-dimensional integrals.

# %%
outcomes = np.array([(i, j, 30 - i - j) for i in range(31) for j in range(31 - i)])
totals, chances = special.roots_genlaguerre(24, 29)  # quadrature for the gamma law of T
totals, chances = totals / TRUTH.sum(), chances / chances.sum()


def probabilities(masking):
    """The chance of each outcome of the three counts."""
    causes = TRUTH / TRUTH.sum()
    kinds = [*(causes * np.subtract(1, masking)), causes @ masking]
    return stats.multinomial.pmf(outcomes, 30, kinds)


# %% [markdown]
# For each outcome and each value of $T$ we need the estimates. The grid over the priors' box gives
# all the posterior means in two matrix products.


# %%
def risks(π, counts=outcomes):
    """The six MSEs of Table 3, given each outcome."""
    weight = np.exp(counts @ np.log([*shapes, shapes[0] + π * shapes[1]]))
    decay = np.exp(-np.outer(shapes.sum(axis=0), totals)) * area[:, None]
    means = [(weight * shape) @ decay / (weight @ decay) for shape in shapes]
    errors = []
    for first, second in mle(*counts.T[..., None], totals, π), means:
        errors += [first - TRUTH[0], second - TRUTH[1], first + second - TRUTH.sum()]
    return np.square(errors) @ chances


# %% [markdown]
# Weighting those by the outcomes' chances gives the exact table for any design.

# %%
printed = paper.printed_table("table_3").astype(float).rename(index=float)
given = {π: risks(π) for π in printed.index}


def exact(design):
    rows = [given[π] @ probabilities(DESIGNS[design](π)) for π in given]
    return pd.DataFrame(rows, printed.index, printed.columns)


def simulated(design, column, π):
    return rl.Computed.from_mean(*study.loc[(design, column, π), ["mse", "mse_se"]])


# %%
second = [[simulated("nearest", column, π) for column in printed] for π in given]
paper.table("table_3", exact("nearest"), second=second)

# %% [markdown]
# Our values are the exact ones, and the simulation agrees with each within its Monte Carlo error.
# The plot compares the designs with the printed columns for $\theta_1$.

# %% tags=["hide-input"]
fig, axes = plt.subplots(2, figsize=(6, 6), sharex=True, sharey=True)
for ax, column in zip(axes, ["MLE θ1", "Bayes θ1"], strict=True):
    for design in DESIGNS:
        line = study.loc[design, column]
        ax.errorbar(line.index, line.mse, 2 * line.mse_se, label=design)
    ax.plot(list(given), printed[column], "ko", label="printed")
    ax.set(title=column.replace(" θ1", " estimate of θ₁"), ylabel="MSE", ylim=(0, 5.8))
ax.set(xlabel="masking ratio π")
ax.legend()
plt.show()

# %% [markdown]
# The bars reach two Monte Carlo errors to each side, and the lines include $\pi = 1$, which the
# text promises and the table lacks. Under the paper's model the MSE *rises* with $\pi$, as more
# failures are masked. The printed values start far higher, and fall. No other $\lambda_3$ could
# mend that:

# %%
reach = [(given[0.1] @ probabilities((λ, 0.1 * λ)))[0] for λ in np.linspace(0, 1, 101)]
print(f"The MLE's MSE for θ₁ at π = 0.1 is at most {max(reach):.2f} for any λ₃.")

gaps = pd.DataFrame({design: abs(exact(design) / printed - 1).max() for design in DESIGNS})
gaps = gaps.drop(["MLE θ1 + θ2", "Bayes θ1 + θ2"])
rl.show(gaps, ".0%", caption="The largest gap from each printed column")

# %% [markdown]
# The nearest design follows the MLE columns to within 9%. That is still several Monte Carlo errors,
# so it is not the design itself. But both designs with fixed masking have the right shape. That
# suggests what the table measures: the harm of assuming the *wrong* $\pi$.
#
# The Bayes columns stay unexplained. Perhaps the wrong count was used here too? We try three ways
# in which it might have been, each with the share of masking that suits it best.


# %% tags=["hide-input"]
def best_gap(wrong_count):
    counts = np.c_[outcomes[:, :2], np.broadcast_to(wrong_count, len(outcomes))]
    mses = np.array([risks(π, counts)[3:5] for π in RATIOS]) @ equal_masking
    target = printed.loc[RATIOS, ["Bayes θ1", "Bayes θ2"]].to_numpy()
    return abs(mses / target[..., None] - 1).max(axis=(0, 1)).min()


equal_masking = np.transpose([probabilities((share, share)) for share in np.arange(1, 50) / 50])
guesses = {"10": 10, "half the count": outcomes[:, 2] // 2, "n₁ + n₂": 30 - outcomes[:, 2]}
gaps = pd.Series({name: best_gap(count) for name, count in guesses.items()}, name="largest gap")
rl.show(gaps.rename_axis("n₁₂ replaced by"), ".0%")

# %% [markdown]
# None comes close, so Table 3 stays unresolved. One thing about it is certain. Its columns for
# $\theta_1 + \theta_2$ just add the two columns before them, which is not the MSE of the sum. For
# the MLE, Theorem 3.2 gives that MSE outright.

# %%
for_1, for_2, both = (printed.iloc[:, [k, k + 3]].to_numpy() for k in range(3))
print(f"The printed sums are within {abs(for_1 + for_2 - both).max():.5f} of the added columns.")
print(f"Theorem 3.2 gives an MSE of {mse_of_sum.subs({n: 30, θ: TRUTH.sum()}):.3f} for every π.")

# %% [markdown]
# ### What the study shows
#
# The paper again concludes that the MSE shrinks as $\pi$ nears 0.8, and that Bayes always wins. The
# first depends on the design, which we do not know. The second fails on the paper's own table.

# %%
own, fixed = (exact(name).loc[[0.1, 0.8], "MLE θ1"].to_numpy() for name in list(DESIGNS)[:2])
note = (
    f"From π = 0.1 to 0.8 the MLE's MSE for θ₁ goes from {own[0]:.2f} to {own[1]:.2f} under the "
    f"paper's model, but from {fixed[0]:.2f} to {fixed[1]:.2f} if the true ratio stays at 0.8."
)
falls = {bool(near < far) for far, near in (own, fixed)}
holds = None if len(falls) > 1 else falls.pop()
paper.claim("mse_near_08", holds, own[0], method="an exact sum", note=note)

# %%
losses, from_sums = (np.count_nonzero(θ2s[:, 1] > θ2s[:, 0]) for θ2s in (for_2, both - for_1))
count = rl.Computed(losses, second=from_sums, self_check=True)
note = f"For θ₂ it is the larger in {losses} of the {len(printed)} rows."
paper.claim("bayes_wins_study", losses == 0, count, method="reading the table", note=note)

# %% [markdown]
# ## Going further
#
# ### A prior that does not know the answer
#
# Under the paper's own model Bayes does beat the MLE for $\theta_1$. But look at the priors: the
# middle of each range is *exactly* the true shape. We rerun the study with priors that are merely
# wide enough.

# %%
choices = {"the paper's": PRIORS, "0 to 10": [(0, 10)] * 2, "0 to 100": [(0, 100)] * 2}
rows = {}
for name, priors in choices.items():
    setting = {"design": "paper's model", "π": 0.5, "priors": priors}
    result = rl.run_study(experiment, [setting], replicates=5000, rng=2, progress=False)
    result = result.set_index("estimator").loc[["MLE θ1", "Bayes θ1"]]
    rows[name] = [*result.mse, result.mse_se.max()]
table = pd.DataFrame(rows, index=["MLE", "Bayes", "Monte Carlo error"]).T.rename_axis("priors")
rl.show(table, ".2f", caption="MSE for θ₁ at π = 0.5")

# %% [markdown]
# With wide priors the advantage is gone, and the two are level. Bayes wins here by what its prior
# knows, which is fair only if you really know that much.
#
# ### If you do not know π
#
# The data cannot tell you $\pi$: once $\lambda_3$ is fitted too, every value explains the three
# counts equally well, each with its own split of the failures. So report how the answer moves with
# it.

# %% tags=["hide-input"]
assumed = np.geomspace(0.1, 10, 21)
fits = [rl.fit_masked(sample.time, sample.candidates, masking_ratio=π, **PARETO) for π in assumed]
estimates, limits = (
    np.array([f.params for f in fits]),
    np.array([f.confidence_interval() for f in fits]),
)

fig, ax = plt.subplots()
for k, label in enumerate(["θ₁", "θ₂"]):
    ax.plot(assumed, estimates[:, k], label=label)
    ax.fill_between(assumed, *limits[:, :, k].T, alpha=0.15, linewidth=0)
ax.set(xscale="log", xlabel="assumed masking ratio π", ylabel="MLE and 95% interval")
ax.set_xticks([0.1, 0.3, 1, 3, 10], ["0.1", "0.3", "1", "3", "10"])
ax.legend(loc="upper center", ncols=2)
plt.show()

# %% [markdown]
# The curves cross. With two thirds of the causes masked, the assumption alone decides which part
# looks the weaker. A few careful post-mortems on burnt units would be worth more than many more
# tests.
#
# ### Exercises
#
# 1. Stop the example's test at time 0.115, and pass `censored` to `fit_masked`. How much wider are
#    the intervals?
# 2. Mask every cause, and plot the posterior at $\pi = 1$. What have the data taught you, and what
#    comes from the prior alone?
# 3. Find a design that reproduces Table 3. The functions `risks` and `probabilities` make each try
#    cheap.
#
# ## Scorecard and findings

# %%
paper.finish()
