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
# # Cho, Ko and Kang: parts that can fail together
#
# Jang Sik Cho, Jeong Hwan Ko and Sang Kil Kang, *System reliabilities in bivariate Pareto model*,
# Pushpa Publishing House, 2003.
#
# A machine needs both of its two parts. Each can fail by itself, and a power surge can kill both at
# once. You have run 30 pairs to failure. How likely is the next machine to finish its mission?
#
# You could count the pairs that lasted long enough. Or you could fit a model to all the lifetimes,
# and read the answer from that. The paper does both, and prefers the model. We find that its advice
# is sound, although several of its formulas need repair before you can follow it.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import optimize, stats

import reprolib as rl

rl.use_style()
paper = rl.Replication("cho_bivariate_pareto")
paper.overview()

# %% [markdown]
# ## The model
#
# Three independent shocks are on their way. The first kills part 1, the second part 2, and the
# third both. Shock $i$ comes later than $t$ with probability $(t/\beta)^{-\theta_i}$, a Pareto law.
#
# | Symbol | Meaning |
# | --- | --- |
# | $X$, $Y$ | the two lifetimes |
# | $\theta_1, \theta_2, \theta_3$ | how hard each shock presses; their sum is $\theta$ |
# | $\beta$ | the least possible lifetime, known, and 1 in the example |
# | $R_1$ | the chance that both parts outlive the mission time $x_0$ |
# | $R_2$ | the chance that $X < Y$: a stress $X$ stays below a strength $Y$ |
#
# Both parts are alive when none of the shocks has come, so three probabilities multiply:
#
# $$
# \bar F(x, y) = \Big(\frac{x}{\beta}\Big)^{-\theta_1} \Big(\frac{y}{\beta}\Big)^{-\theta_2}
# \Big(\frac{\max(x, y)}{\beta}\Big)^{-\theta_3} .
# $$
#
# On log times this is the Marshall-Olkin model of
# [Nakao, Liu and Kinjo](nakao_bivariate_exponential.ipynb).

# %%
x, y, t, β, θ1, θ2, θ3 = sp.symbols("x y t beta theta1:4", positive=True)
shapes, θ = [θ1, θ2, θ3], θ1 + θ2 + θ3


def survival(x, y, later):
    return (x / β) ** -θ1 * (y / β) ** -θ2 * (later / β) ** -θ3


# %% [markdown]
# We compare the paper's formulas with this one at the parameters of its example. In the text we
# hold, equation (1) has lost its three minus signs. Equation (2), for $\beta = 1$, has them.

# %%
truth, mission = (1.4, 0.6, 0.2), 1.2
model = rl.BivariatePareto(*truth)
point = {θ1: 1.4, θ2: 0.6, θ3: 0.2, β: 1, x: 2, y: 3, t: mission}
later = sp.Max(x, y)
joint = survival(x, y, later)

as_printed = (x / β) ** θ1 * (y / β) ** θ2 * (later / β) ** θ3
paper.formula("eq_1", as_printed, joint, second=model.sf(2, 3), at=point)
paper.formula("eq_2", x**-θ1 * y**-θ2 * later**-θ3, joint.subs(β, 1), at=point)
paper.formula("eq_3", (t / β) ** -θ, survival(t, t, t), at=point)

# %% [markdown]
# ### Which part fails first?
#
# Differentiating $\bar F$ gives the density of each kind of first failure at time $t$. What the two
# single failures leave of the total belongs to the common shock, which makes a *tie*. Integrating
# over $t$ gives each kind its chance, $\theta_i / \theta$. The first of these is $R_2$.

# %%
x_first = -survival(x, y, y).diff(x).subs({x: t, y: t, β: 1})
y_first = -survival(x, y, x).diff(y).subs({x: t, y: t, β: 1})
tie = sp.powsimp(sp.expand(-survival(t, t, t).diff(t).subs(β, 1) - x_first - y_first))

chances = [-sp.integrate(sp.powsimp(f), t).subs(t, 1) for f in (x_first, y_first, tie)]
paper.formula("eq_4", [θ1 / θ, θ2 / θ, θ3 / θ], chances, at=point)

# %% [markdown]
# The parts are independent when $\bar F$ is the product of its margins. For $x \le y$ the ratio of
# the two is $(x/\beta)^{\theta_3}$, which is 1 everywhere only without a common shock.

# %%
ratio = survival(x, y, y) / (survival(x, β, x) * survival(β, y, y))
only_then = sp.powsimp(sp.expand(ratio / (x / β) ** θ3)) == 1
paper.claim("independence", only_then, method="symbolic proof")
paper.values({"true_r1": model.series.sf(mission), "true_r2": model.stress_strength()})

# %% [markdown]
# Like most numbers in this paper, these two are cut off after four decimals, not rounded.
#
# ## The sample
#
# The authors drew 30 pairs from that model, and print them all. Points on the diagonal are ties.

# %% tags=["hide-input"]
pairs = rl.read_pairs(paper.folder / "sample.csv")
X, Y, n = pairs.x, pairs.y, len(pairs)
kinds = {"X first": X < Y, "Y first": Y < X, "tie": X == Y}

fig, ax = plt.subplots(figsize=(6, 4.4))
ax.axline((1, 1), (100, 100), color="grey", linewidth=1)
for (label, chosen), marker in zip(kinds.items(), "osD", strict=True):
    ax.loglog(X[chosen], Y[chosen], marker, linestyle="", label=label)
ax.set(xlabel="lifetime X", ylabel="lifetime Y")
ax.legend(loc="lower right")
plt.show()

# %% [markdown]
# Most points lie above the diagonal, as part 1 is the weaker. Only two lie on it, and they are
# nearly all that we know about the common shock. The paper counts the three kinds as $n_1$, $n_2$
# and $n_3$, and the pairs that outlive the mission as $k$.

# %%
n1, n2, n3 = (chosen.sum() for chosen in kinds.values())
k = (np.minimum(X, Y) > mission).sum()
paper.values({"n1": n1, "n2": n2, "n3": n3, "k": k})

# %% [markdown]
# ## Fitting the model
#
# Each pair contributes the density of its kind. Collecting the factors that involve the parameters
# gives the log-likelihood
#
# $$
# \begin{aligned}
# \ell = {} & n_1 \log\big(\theta_1 (\theta_2 + \theta_3)\big)
#           + n_2 \log\big(\theta_2 (\theta_1 + \theta_3)\big) \\
#           & + n_3 \log\theta_3 - \theta_1 S_x - \theta_2 S_y - \theta_3 S_m ,
# \end{aligned}
# $$
#
# where $S_x$, $S_y$ and $S_m$ are the sums of $\log x$, $\log y$ and $\log\max(x, y)$. Setting its
# slopes to zero gives equations (6) to (8).

# %%
N1, N2, N3, Sx, Sy, Sm = sp.symbols("n1:4 S_x S_y S_m", positive=True)
loglik = N1 * sp.log(θ1 * (θ2 + θ3)) + N2 * sp.log(θ2 * (θ1 + θ3)) + N3 * sp.log(θ3)
loglik -= θ1 * Sx + θ2 * Sy + θ3 * Sm
score = [loglik.diff(shape) for shape in shapes]

logs = np.log([X, Y, np.maximum(X, Y)]).sum(axis=1)
data = dict(zip([N1, N2, N3, Sx, Sy, Sm], [n1, n2, n3, *logs], strict=True))
a, b = N2 / (θ1 + θ3), N1 / (θ2 + θ3)
printed = [N1 / θ1 + a - Sx, N2 / θ2 + b - Sy, N3 / θ3 + a + b - Sm]
paper.formula("eq_6_to_8", printed, score, at=point | data)

# %% [markdown]
# The equations have no closed solution. We solve them with a general root finder, and the library's
# own fit serves as a second route.

# %%
equations = sp.lambdify([shapes], [slope.subs(data) for slope in score])
mle = optimize.fsolve(equations, [1, 0.5, 0.1], xtol=1e-12)
fit = rl.BivariatePareto.fit(X, Y)

names = ["theta1", "theta2", "theta3"]
paper.values(dict(zip(names, mle, strict=True)), second=dict(zip(names, fit.params, strict=True)))

# %% [markdown]
# The full likelihood (5) also has a factor $1/(x y)$ for each pair. A tie is one failure time and
# not two, so it must get one factor $x$ back. The text we hold divides by $x$ again: its last
# product has the exponent $-1$ where $+1$ belongs. That shifts $\ell$, but not its peak.

# %%
fitted = dict(zip(shapes, mle, strict=True))
common = float(loglik.subs(data | fitted)) - logs[0] - logs[1]
of_ties = np.log(X[X == Y]).sum()
paper.formula("eq_5", common - of_ties, common + of_ties, second=fit.log_likelihood)

# %% [markdown]
# How well do two ties fix the common shock? The profile likelihood answers: for each $\theta_3$, it
# is the best that the other two parameters can do.

# %% tags=["hide-input"]
values = np.linspace(0.01, 0.5, 100)
fig, ax = plt.subplots()
ax.plot(values, fit.profile_log_likelihood("shape12", values) - fit.log_likelihood, label="profile")
ax.plot(values, -0.5 * ((values - mle[2]) / fit.standard_error[2]) ** 2, label="normal theory")
ax.axhline(-stats.chi2.ppf(0.95, 1) / 2, color="grey", linestyle=":", label="95% cut-off")
ax.set(xlabel="common shock θ₃", ylabel="log-likelihood below its peak", ylim=(-4, 0.2))
ax.legend(loc="lower center")
plt.show()

# %% [markdown]
# The profile is lopsided. It plunges towards $\theta_3 = 0$, where a tie would be impossible, and
# falls slowly to the right. The parabola that normal theory assumes is a poor likeness, and is
# still above the cut-off at zero. So do not trust a symmetric interval for $\theta_3$ here.
#
# ## How precise is the fit?
#
# The information in one pair is *minus* the expected curvature of $\ell$. To take the expectation,
# replace each count by its chance. The paper's entries are right, but its definition (9) lacks the
# minus sign.

# %%
curvature = sp.hessian(loglik, shapes).subs(dict(zip([N1, N2, N3], chances, strict=True)))
u, v = θ2 / (θ1 + θ3) ** 2, θ1 / (θ2 + θ3) ** 2
entries = sp.Matrix([[1 / θ1 + u, 0, u], [0, 1 / θ2 + v, v], [u, v, 1 / θ3 + u + v]]) / θ

paper.formula("information", entries, -curvature, at=point, scale=1)
paper.formula(
    "eq_9", curvature, entries, second=model.fisher_information().ravel(), at=point, scale=1
)

# %% [markdown]
# Call that matrix $I$. (The paper's $I$ is $n$ times as large in (9), but seems to be this one in
# its section 3. We take the reading that makes more of the paper right.) In large samples the
# estimates have covariance $I^{-1}/n$, so $\sqrt n$ times their errors has covariance $I^{-1}$. The
# text keeps the $1/n$ there too. A simulation tells the two apart at once.

# %%
large = 400
many = rl.BivariatePareto.fit(*np.moveaxis(model.rvs((2000, large), rng=1), -1, 0))


def scaled_variance(errors):
    return rl.Computed.from_mean(np.mean(large * errors**2), stats.sem(large * errors**2))


limit = np.linalg.inv(model.fisher_information())
simulated = scaled_variance(many.params[:, 0] - truth[0])
paper.formula("limit_law", limit[0, 0] / large, limit[0, 0], second=simulated, method="simulation")

# %% [markdown]
# ## The two reliabilities
#
# ### By counting
#
# The *natural* estimates are the shares $k/n$ and $n_1/n$. A share $p$ has the binomial variance
# $p(1-p)/n$, and intervals (12) and (14) reach $z$ standard errors to each side. The paper does not
# state its confidence level; 95% gives its numbers.

# %%
z = stats.norm.ppf(0.975)
share = np.array([k, n1]) / n
reach = z * np.sqrt(share * (1 - share) / n)

exact = (np.arange(n + 1)[:, None] / n - share) ** 2 * stats.binom.pmf(np.c_[: n + 1], n, share)
paper.formula("eq_12_and_14", share * (1 - share) / n, exact.sum(axis=0), method="an exact sum")


# %% tags=["hide-input"]
def named(method, estimate, low, high):
    """Two estimates and their limits, under the names that paper.toml gives them."""
    parts = {"": estimate, "_low": low, "_high": high}
    return {f"r{i + 1}_{method}{end}": both[i] for i in (0, 1) for end, both in parts.items()}


counted = rl.binomial_interval([k, n1], n, method="wald")
paper.values(
    named("natural", share, share - reach, share + reach),
    second=named("natural", counted.estimate, counted.low, counted.high),
)

# %% [markdown]
# The one slip is 0.6001 for $18/30$. Those digits are the estimate of $\theta_2$.
#
# ### From the model
#
# Put the fitted parameters into $R_1 = (x_0/\beta)^{-\theta}$ and $R_2 = \theta_1/\theta$. Near the
# truth each is almost linear in them, with a gradient $g$ that the paper calls $\Lambda$ for $R_1$
# and $\Delta$ for $R_2$. So its variance is about $g\,I^{-1}g^\top\!/n$. This is the *delta
# method*.

# %%
targets = sp.Matrix([(t / β) ** -θ, θ1 / θ])
slope = -((t / β) ** -θ) * sp.log(t / β)
printed = sp.Matrix([[slope] * 3, [(θ2 + θ3) / θ**2, -θ1 / θ**2, -θ1 / θ**2]])
paper.formula("gradients", printed, targets.jacobian(shapes), at=point)

estimates, gradients, information = (
    np.array(matrix.subs(point | fitted), dtype=float) for matrix in (targets, printed, entries)
)

# %% [markdown]
# The simulated fits confirm those variances. Equation (10) writes $\hat\beta$, which is never
# defined; we take it to be the known $\beta$.

# %%
g, true = (np.array(matrix.subs(point), dtype=float) for matrix in (printed, targets))
errors = [many.model.series.sf(mission), many.model.stress_strength()] - true
simulated = [scaled_variance(row) for row in errors]
paper.formula("delta_method", np.diag(g @ limit @ g.T), simulated, method="simulation")
paper.formula(
    "eq_10", estimates.ravel(), [fit.model.series.sf(mission), fit.model.stress_strength()]
)

# %% [markdown]
# In the text we hold, intervals (11) and (13) have $I$ under the root, although the variances just
# above them have $I^{-1}$. More information would then mean a wider interval.


# %%
def half_widths(matrix, gradients=gradients):
    return z * np.sqrt(np.diag(gradients @ matrix @ gradients.T) / n)


as_in_paper = {"method": "wald", "information": "expected"}
library = [fit.series_reliability(mission, **as_in_paper), fit.stress_strength(**as_in_paper)]
centre, error, low, high = np.transpose(library)

wrong, right = half_widths(information), half_widths(np.linalg.inv(information))
paper.formula("eq_11", wrong[0], right[0], second=z * error[0])
paper.formula("eq_13", wrong[1], right[1], second=z * error[1])

# %% [markdown]
# The authors' program evidently did invert the matrix, as their limits are close to the right ones.
# Close, but not equal:

# %%
R = estimates.ravel()
paper.values(named("mle", R, R - right, R + right), second=named("mle", centre, low, high))

# %% [markdown]
# ### Why do the limits miss?
#
# One printed interval is too narrow and the other too wide, so no other $z$ or $n$ can mend both.
# We try other covariance matrices instead, and count the printed limits that each one gives. The
# last three leave out one covariance each.

# %%
inverse = np.linalg.inv(information)
trials = {
    "expected information": inverse,
    "observed information": n * fit.covariance,
    "information at the truth": np.linalg.inv(model.fisher_information()),
    "no covariances": np.diag(np.diag(inverse)),
}
for i, j in (1, 2), (0, 2), (0, 1):
    trials[f"without cov(θ{i + 1}, θ{j + 1})"] = without = inverse.copy()
    without[i, j] = without[j, i] = 0


# %% [markdown]
# Each candidate gives four limits, which we hold against the printed digits.


# %%
def compare(matrix):
    half = half_widths(matrix)
    limits = {key: v for key, v in named("mle", R, R - half, R + half).items() if "mle_" in key}
    miss = max(abs(float(paper.printed(key)) - v) for key, v in limits.items())
    return miss, sum(bool(paper.printed(key).match(v)) for key, v in limits.items())


misses = pd.DataFrame(map(compare, trials.values()), trials, ["largest miss", "limits matched"])
rl.show(misses, ".4f")
assert misses["limits matched"].iloc[-1] == 4

# %% [markdown]
# Without the covariance of $\hat\theta_1$ and $\hat\theta_2$, all four limits come out to the last
# digit. The slip is an easy one: the paper notes that $I_{12} = 0$, but that entry of the *inverse*
# is not zero.
#
# We are confident of this cause, short of proof. We found it by searching, and tried many more
# variants than the table shows. But it has no free constant, and it matches two unrelated widths
# that the other rows miss by ten or more units of the last digit.
#
# ## Is the model's answer better?
#
# The paper says so on the strength of this one sample, where a narrower interval might just be a
# wrong one. We repeat the experiment 10,000 times at each of several sizes. We add a third
# interval, Wilson's, which is the library's default for a count.


# %%
def experiment(size, rng, n):
    X, Y = np.moveaxis(model.rvs((size, n), rng=rng), -1, 0)
    fit = rl.BivariatePareto.fit(X, Y)
    counts = (np.minimum(X, Y) > mission).sum(axis=1), (X < Y).sum(axis=1)
    methods = {
        "MLE": [fit.series_reliability(mission, **as_in_paper), fit.stress_strength(**as_in_paper)],
        "natural": [rl.binomial_interval(count, n, method="wald") for count in counts],
        "Wilson": [rl.binomial_interval(count, n) for count in counts],
    }
    true = {"R₁": model.series.sf(mission), "R₂": model.stress_strength()}
    return {
        f"{target} {method}": rl.Trial(result.estimate, true[target], result.low, result.high)
        for method, results in methods.items()
        for target, result in zip(true, results, strict=True)
    }


# %% [markdown]
# Here are the results at the paper's own size.

# %%
sizes = [10, 20, 30, 50, 100]
study = rl.run_study(experiment, {"n": sizes}, replicates=10_000, rng=2, progress=False)
at_30 = study[study.n == 30].set_index("estimator")

rows = ["R₁ MLE", "R₁ natural", "R₂ MLE", "R₂ natural"]
formats = {"mse": ".5f", "mse_se": ".5f", "width": ".3f", "coverage": ".1%", "coverage_se": ".1%"}
rl.show(at_30.loc[rows, list(formats)], formats, caption="Samples of 30")

# %% [markdown]
# The columns that end in `_se` are Monte Carlo standard errors. We accept "better" if the gain in
# mean squared error (MSE) is beyond doubt, and if the intervals are narrower without covering less.

# %%
theirs = at_30.loc[["R₁ natural", "R₂ natural"]].reset_index().select_dtypes(float)
ours = at_30.loc[["R₁ MLE", "R₂ MLE"]].reset_index().select_dtypes(float)
gain, doubt = theirs - ours, stats.norm.ppf(0.9995) * np.hypot(theirs, ours)
narrower, as_safe = all(gain.width > doubt.width_se), all(gain.coverage < doubt.coverage_se)

method = "simulation, at the paper's parameters and size"
paper.claim("better_estimates", all(gain.mse > doubt.mse_se), method=method)
paper.claim("better_intervals", narrower and as_safe, method=method)

# %% tags=["hide-input"]
fig, axes = plt.subplots(2, figsize=(6, 5.6), sharex=True)
for ax, target in zip(axes, ["R₁", "R₂"], strict=True):
    for method in "MLE", "natural", "Wilson":
        line = study[study.estimator == f"{target} {method}"]
        ax.errorbar(line.n, 100 * line.coverage, 200 * line.coverage_se, marker="o", label=method)
    ax.axhline(95, color="grey", linewidth=1)
    ax.set(title=f"Intervals for {target}", ylabel="coverage, %", xscale="log")
ax.set_xticks(sizes, map(str, sizes))
ax.set(xlabel="pairs in the sample, n")
ax.minorticks_off()
ax.legend(loc="lower right")
plt.show()

# %% [markdown]
# The bars reach two Monte Carlo errors to each side. Both of the paper's intervals cover less often
# than the promised 95% in small samples. The natural one is the worse, and erratic, because a count
# moves in steps. Wilson's interval uses the same count, and stays much nearer the line.
#
# So the conclusion stands, with a caveat: the gain rests on the model being true, and counting
# needs no model.
#
# ## Going further
#
# ### When the sample has no tie
#
# Without a tie the likelihood peaks at $\theta_3 = 0$. That is on the boundary, where $I_{33}$ is
# infinite and the paper's normal theory does not apply. How often does it happen?

# %%
no_tie = pd.Series({size: (1 - truth[2] / sum(truth)) ** size for size in sizes[:4]}, name="no tie")
rl.show(no_tie.rename_axis("n"), ".1%")

# %% [markdown]
# In 5.7% of samples of 30, then, the data suggest independent parts when they are not. The study
# above kept those samples, with $\theta_3$ held at zero. The library gives such an estimate a
# profile-likelihood interval. Here is the paper's sample without its two ties:

# %%
print(rl.BivariatePareto.fit(X[X != Y], Y[X != Y]))

# %% [markdown]
# The data still allow a common shock. Finding no tie is weak evidence of independence.
#
# ### Are two ties evidence of dependence?
#
# With exact times, one tie is proof. But recorded times are rounded, and can tie by accident. The
# library's test allows for that by asking how often the recorded failures would coincide if the
# parts were independent.

# %%
test = fit.independence_test()
print(f"{test.statistic} ties, p = {test.pvalue:.4f}")

# %% [markdown]
# Even this cautious test rejects independence.
#
# ### Exercises
#
# 1. Rerun the study with a mission time of 3. Which of the paper's intervals now leave $[0, 1]$,
#    and does the default of `fit.series_reliability` cover better?
# 2. The paper closes by saying that its results apply to censored samples. Stop the test at time 5,
#    and fit with `x_censored` and `y_censored`. Which of equations (6) to (9) must change?
# 3. Draw the log lifetimes from `rl.Freund` instead. When does counting beat the wrong model?
#
# ## Scorecard and findings

# %%
paper.finish()
