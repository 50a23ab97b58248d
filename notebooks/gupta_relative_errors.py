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
# # Gupta and Gupta: the price of assuming independence
#
# Pushpa L. Gupta and R. D. Gupta, *Relative errors in reliability measures*. The text we hold gives
# no year or journal.
#
# A system needs both of its two parts. The textbook multiplies their reliabilities, which assumes
# that they fail independently. But they share a housing, a power supply and a load. How wrong is
# the textbook answer, and does it err on the safe side?
#
# The paper answers for five kinds of dependence. It prints no numbers, only two tables of formulas
# and six statements about them. So we derive each formula afresh, and then test the statements.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import sympy as sp
from scipy import integrate, optimize, stats

import reprolib as rl

rl.use_style()
paper = rl.Replication("gupta_relative_errors")
paper.overview()

# %% [markdown]
# ## The models
#
# A model is its joint survival function $\bar F(x, y)$: the chance that part 1 outlives $x$ and
# part 2 outlives $y$. Independent parts with failure rates $\lambda_1$ and $\lambda_2$ have
# $\bar F = e^{-\lambda_1 x - \lambda_2 y}$. Each other model adds one idea.
#
# | Model | The idea |
# | --- | --- |
# | Marshall-Olkin | A common shock, at rate $\lambda_{12}$, kills both parts at once. |
# | Freund | When one part fails, the other's rate changes to $\theta_1$ or $\theta_2$. |
# | Block-Basu | Marshall-Olkin, given that the failures are not simultaneous. |
# | Gumbel I | A long life for one part means a short one for the other, by $\lambda_{12}$. |
# | Gumbel II | Mild dependence of either sign, with correlation $\alpha/4$. |
#
# We write them for $x \le y$, which is all that a series system needs. As in the paper, $\lambda$
# is $\lambda_1 + \lambda_2 + \lambda_{12}$. With $F_0$ for the independent case, they are
#
# $$
# \begin{aligned}
# \text{M-O:}\;\; & F_0\,e^{-\lambda_{12}y} \\
# \text{Freund:}\;\; & \frac{\lambda_1 F_0\,e^{(\lambda_2 - \theta_2)(y - x)}
#     + (\lambda_2 - \theta_2)\,e^{-(\lambda_1 + \lambda_2)y}}{\lambda_1 + \lambda_2 - \theta_2} \\
# \text{B-B:}\;\; & \frac{\lambda F_0\,e^{-\lambda_{12}y} - \lambda_{12}\,e^{-\lambda y}}
#     {\lambda_1 + \lambda_2} \\
# \text{I:}\;\; & F_0\,e^{-\lambda_{12}xy} \\
# \text{II:}\;\; & F_0\,\big(1 + \alpha(1 - e^{-\lambda_1 x})(1 - e^{-\lambda_2 y})\big) .
# \end{aligned}
# $$

# %%
x, y, t, u, λ1, λ2, λ12, θ2 = sp.symbols("x y t u lambda1 lambda2 lambda12 theta2", positive=True)
α = sp.Symbol("alpha", real=True)
both, λ = λ1 + λ2, λ1 + λ2 + λ12
apart = sp.exp(-λ1 * x - λ2 * y)
handover = λ1 * sp.exp(-(both - θ2) * x - θ2 * y) + (λ2 - θ2) * sp.exp(-both * y)

joint = {
    "Independent": apart,
    "Marshall-Olkin": apart * sp.exp(-λ12 * y),
    "Freund": handover / (both - θ2),
    "Block-Basu": (λ * apart * sp.exp(-λ12 * y) - λ12 * sp.exp(-λ * y)) / both,
    "Gumbel I": apart * sp.exp(-λ12 * x * y),
    "Gumbel II": apart * (1 + α * (1 - sp.exp(-λ1 * x)) * (1 - sp.exp(-λ2 * y))),
}

# %% [markdown]
# Besides the algebra, we compare numbers on a grid: three sets of parameters, each at three times.
# The library has the same six models, written independently of the formulas here.

# %%
rate1, rate2, rate12, alone, alpha = np.array(
    [[1.0, 2.0, 0.5, 4.0, 0.6], [0.3, 0.7, 0.2, 0.1, -0.9], [5.0, 1.5, 7.0, 2.0, 0.2]]
).T
times = np.c_[[0.5, 0.1, 1.5]]
grid = {λ1: rate1, λ2: rate2, λ12: rate12, θ2: alone, α: alpha, t: times}

library = {
    "Independent": rl.independent(rate1, rate2),
    "Marshall-Olkin": rl.MarshallOlkin(rate1, rate2, rate12),
    "Freund": rl.Freund(rate1, rate2, alone, alone),
    "Block-Basu": rl.BlockBasu(rate1, rate2, rate12),
    "Gumbel I": rl.GumbelI(rate1, rate2, rate12),
    "Gumbel II": rl.GumbelII(rate1, rate2, alpha),
}

# %% [markdown]
# Two of the survival functions are not obvious, so we derive them. In Freund's model, either both
# parts outlive $y$, or part 1 fails at some $u$ between $x$ and $y$ and part 2 carries on alone.
# For Block and Basu's, take the ties out of Marshall-Olkin and rescale.
#
# Freund's formula divides by zero at $\theta_2 = \lambda_1 + \lambda_2$. The singularity is
# removable, and the library's form does not have it.

# %%
alone_until_y = λ1 * sp.exp(-θ2 * y) * sp.integrate(sp.exp((θ2 - both) * u), u, conds="none")
freund = sp.exp(-both * y) + alone_until_y.subs(u, y) - alone_until_y.subs(u, x)
no_tie = (joint["Marshall-Olkin"] - λ12 / λ * sp.exp(-λ * y)) / (1 - λ12 / λ)

at, second = grid | {x: times, y: 2}, {name: model.sf(times, 2) for name, model in library.items()}
paper.formula("freund", joint["Freund"], freund, second=second["Freund"], at=at)
paper.formula("block_basu", joint["Block-Basu"], no_tie, second=second["Block-Basu"], at=at)

# %% [markdown]
# For $x > y$ Freund's formula must be the same, with the parts' roles swapped.

# %%
θ1 = sp.Symbol("theta1", positive=True)
printed = λ2 * sp.exp(-(both - θ1) * y - θ1 * x) + (λ1 - θ1) * sp.exp(-both * x)
swapped = freund.subs({x: y, y: x, λ1: λ2, λ2: λ1, θ2: θ1}, simultaneous=True)
paper.formula("freund_other", printed / (both - θ1), swapped, at=grid | {x: 2, y: times, θ1: alone})

# %% [markdown]
# The Gumbel models leave each part, taken alone, exactly as it was. But not every survival formula
# is a distribution. Gumbel I has density $\lambda_1\lambda_2 - \lambda_{12}$ at the origin, so
# $\lambda_{12}$ has a ceiling that the paper does not mention.

# %%
gumbels = [joint["Gumbel I"], joint["Gumbel II"]]
kept = all(F.subs(zero, 0) == apart.subs(zero, 0) for F in gumbels for zero in (x, y))
paper.claim("gumbel_margins", kept, method="symbolic proof")

# %%
F = gumbels[0].subs({λ1: 1, λ2: 1, λ12: 2})
chance = 1 - 2 * F.subs({x: 0.1, y: 0}) + F.subs({x: 0.1, y: 0.1})
mass, _ = integrate.dblquad(sp.lambdify([x, y], F.diff(x, y)), 0, 0.1, 0, 0.1)
note = f"At λ₁ = λ₂ = 1, λ₁₂ = 2, both parts fail by t = 0.1 with probability {chance:.4f}."
paper.claim("gumbel_range", chance >= 0, chance, second=mass, method="counterexample", note=note)

# %% [markdown]
# ## Three measures of a series system
#
# The system's life is $T = \min(X, Y)$, so its **reliability** is $S(t) = \bar F(t, t)$. Its
# **failure rate** says how fast it fails at age $t$, and its **mean residual life** how much longer
# it can then expect to run:
#
# $$
# \text{rate}(t) = -\frac{S'(t)}{S(t)} , \quad r(t) = \int_0^\infty \frac{S(t + u)}{S(t)}\,du .
# $$
#
# Each $S$ here is a sum of terms $c\,e^{-at - bt^2}$, and such a term has a known integral.


# %%
def tail_integral(term):
    """The integral from t to infinity of c exp(-a t - b t²), where b may be 0."""
    slope = sp.expand(-term.diff(t) / term)
    b = slope.diff(t) / 2
    if b == 0:
        return term / slope
    z = slope / (2 * sp.sqrt(b))
    return term * sp.sqrt(sp.pi / b) / 2 * sp.exp(z**2) * sp.erfc(z)


# %% [markdown]
# With that, the three measures follow for every model.


# %%
def measures(survival):
    S = sp.factor(survival.subs({x: t, y: t}))
    area = sum(tail_integral(term) for term in sp.Add.make_args(sp.expand(S)))
    return S, -S.diff(t) / S, area / S


derived = {name: measures(survival) for name, survival in joint.items()}

# %% [markdown]
# ### Table I
#
# The paper abbreviates with $\phi$ for the standard normal distribution function, and with
#
# $$
# \begin{aligned}
# t' &= \lambda_{12}\Big(t + \frac{\lambda_1 + \lambda_2}{2\lambda_{12}}\Big)^2 , \\
# h &= 1 + \alpha(1 - e^{-\lambda_1 t})(1 - e^{-\lambda_2 t}) , \\
# g &= \frac{e^{-\lambda_1 t}}{2\lambda_1 + \lambda_2}
#    + \frac{e^{-\lambda_2 t}}{\lambda_1 + 2\lambda_2} \\
#   &\quad - \frac{e^{-(\lambda_1 + \lambda_2)t}}{2(\lambda_1 + \lambda_2)} .
# \end{aligned}
# $$
#
# The printed cells are stored as text. We read them with these meanings.

# %%
e1, e2 = sp.exp(-λ1 * t), sp.exp(-λ2 * t)
h = 1 + α * (1 - e1) * (1 - e2)
g = e1 / (2 * λ1 + λ2) + e2 / (λ1 + 2 * λ2) - e1 * e2 / (2 * both)
meanings = {"λ": λ, "λ1": λ1, "λ2": λ2, "λ12": λ12, "α": α, "π": sp.pi, "t": t, "h": h, "g": g}
meanings |= {"h_": h.diff(t), "t_": λ12 * sp.factor(t + both / (2 * λ12)) ** 2}
meanings["φ"] = lambda z: 1 - sp.erfc(z / sp.sqrt(2)) / 2


def read(table):
    return paper.printed_table(table).map(lambda text: sp.sympify(text.replace("'", "_"), meanings))


# %% [markdown]
# Each cell is then set against our derivation, and SymPy is asked to prove them equal.


# %%
def check(table, ours, numbers, scale=0):
    """Set each printed cell against our derivation, with the library's numbers as second route."""
    rows = [
        zip(row, ours[name], numbers[name], strict=True) for name, row in read(table).iterrows()
    ]
    paper.table(table, [[rl.Formula(*cell, at=grid, scale=scale) for cell in row] for row in rows])


systems = {name: model.series for name, model in library.items()}
numbers = {
    k: (s.sf(times), s.hazard(times), s.mean_residual_life(times)) for k, s in systems.items()
}
check("table_1", derived, numbers)

# %% [markdown]
# All 18 cells are right. In the first four models the system's life is exponential, so its data
# alone could never tell you which of them is true.
#
# As a third route, we integrate numerically: the reliability for the residual life, and the failure
# rate for the reliability.

# %%
for name, system in systems.items():
    S, _, life = numbers[name]
    area, _ = integrate.quad_vec(lambda u, s=system, S=S: s.sf(times + u) / S, 0, np.inf)
    hazard, _ = integrate.quad_vec(lambda u, s=system: times * s.hazard(times * u), 0, 1)
    np.testing.assert_allclose([area, np.exp(-hazard)], [life, S], rtol=1e-8)

# %% [markdown]
# One practical warning. The Gumbel I residual life divides one vanishing number by another, and in
# floating point it fails when the dependence is *weak*. The scaled function `erfcx` cures that.

# %%
weak = 0.001
t_prime = weak * (1 + 3 / (2 * weak)) ** 2
with np.errstate(invalid="ignore"):
    naive = np.sqrt(np.pi / weak) * stats.norm.sf(np.sqrt(2 * t_prime)) / np.exp(-t_prime)
print(f"as printed: {naive}; library: {rl.GumbelI(1, 2, weak).series.mean_residual_life(1):.5f}")

# %% [markdown]
# The paper's Definitions 3.1 to 3.3 say that any one measure gives the other two. We try them on
# Gumbel II, the least simple case.

# %%
S, rate, life = derived["Gumbel II"]
system = systems["Gumbel II"]
lived, _ = integrate.quad_vec(lambda u: times * system.sf(times * u), 0, 1, epsrel=1e-13)
spent, _ = integrate.quad_vec(lambda u: times / system.mean_residual_life(times * u), 0, 1)
mean, left = system.mean_residual_life(0), system.mean_residual_life(times)

paper.formula(
    "definition_3_1", (mean - lived) / system.sf(times), life, at=grid, method="quadrature"
)
paper.formula("definition_3_2", (1 + life.diff(t)) / life, system.hazard(times), at=grid)
paper.formula("definition_3_3", mean / left * np.exp(-spent), S, at=grid, method="quadrature")

# %% [markdown]
# ## The errors
#
# The relative error of a measure is its true value over its value under independence, less 1. So a
# negative error in reliability means that the textbook is too hopeful.
#
# ### Table II

# %%
errors = {
    name: [true / assumed - 1 for true, assumed in zip(row, derived["Independent"], strict=True)]
    for name, row in derived.items()
}
check("table_2", errors, {name: s.relative_errors(times) for name, s in systems.items()}, scale=1)

# %% [markdown]
# The independent system's residual life is $1/(\lambda_1 + \lambda_2)$, so dividing by it means
# *multiplying* by $\lambda_1 + \lambda_2$. Write $s$ for that sum, and $K$ for Gumbel I's residual
# life from Table I. The two faulty cells and their repairs are:
#
# $$
# \begin{array}{cc}
# \text{in the text we hold} & \text{corrected} \\[4pt]
# \dfrac{K}{s} - 1 & K s - 1 \\[8pt]
# \dfrac{1 + \alpha - \alpha s / g}{h} - 1 & \dfrac{1 + \alpha - \alpha s g}{h} - 1
# \end{array}
# $$
#
# The faulty ones cannot be right, as they change with the unit of time. The repairs pass:

# %%
repaired = read("table_1")["mean residual life"] * both - 1
for name in "Gumbel I", "Gumbel II":
    values = sp.lambdify(list(grid), repaired[name])(*grid.values())
    np.testing.assert_allclose(values, systems[name].relative_errors(times)[2], rtol=1e-8)

# %% [markdown]
# Here are the errors over time, for two parts of rate 1. Freund's model is missing because its
# errors are all zero: what happens after the first failure is nothing to a series system.

# %% tags=["hide-input"]
shown = {
    "Marshall-Olkin, Block-Basu: λ₁₂ = 0.5": rl.MarshallOlkin(1, 1, 0.5),
    "Gumbel I: λ₁₂ = 0.5": rl.GumbelI(1, 1, 0.5),
    "Gumbel II: α = 0.6": rl.GumbelII(1, 1, 0.6),
    "Gumbel II: α = −0.6": rl.GumbelII(1, 1, -0.6),
}
ages = np.linspace(0, 4, 200)
fig, axes = plt.subplots(3, figsize=(6, 8), sharex=True)
for index, title in enumerate(["Reliability", "Failure rate", "Mean residual life"]):
    for label, model in shown.items():
        axes[index].plot(ages, 100 * model.series.relative_errors(ages)[index], label=label)
    axes[index].axhline(0, color="grey", linewidth=1)
    axes[index].set(title=title, ylabel="error, %")
axes[1].set(ylim=(-20, 60))
axes[2].set(xlabel="age t")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center")
plt.show()

# %% [markdown]
# In three of the four cases the true reliability is below the assumed one, so independence is the
# unsafe guess. Only positive dependence of the Gumbel II kind makes it cautious. The lower panels
# show three behaviours: an error may be constant, may grow without end, or may swell and die away.
#
# That the three errors carry different information is quickly shown. Doubling the parts' own rates
# leaves the error in reliability alone, and halves the error in failure rate.

# %%
doubled = [
    sp.simplify(error.subs({λ1: 2 * λ1, λ2: 2 * λ2}) / error)
    for error in errors["Marshall-Olkin"][:2]
]
paper.claim("errors_differ", doubled == [1, sp.Rational(1, 2)], method="example")

# %% [markdown]
# ## The six statements
#
# ### Statements 1 to 3: signs and trends
#
# SymPy can prove these from the signs of the derivatives, as it knows that the rates are positive.


# %%
def falls_to_minus_one(error, variable):
    ends = error.subs(variable, 0), sp.limit(error, variable, sp.oo)
    return bool(error.diff(variable).is_negative) and ends == (0, -1)


simple = {name: [sp.simplify(e) for e in row] for name, row in list(errors.items())[:4]}
reliability, rate, life = simple["Marshall-Olkin"]
first = [
    simple["Block-Basu"] == simple["Marshall-Olkin"] and simple["Freund"] == [0, 0, 0],
    falls_to_minus_one(reliability, t) and falls_to_minus_one(reliability, λ12),
    rate.is_positive and life.is_negative and not (rate + life).has(t),
]
paper.claim("statement_1", all(first), method="symbolic proof")

# %%
reliability, rate = (sp.simplify(error) for error in errors["Gumbel I"][:2])
per_alpha = sp.expand(errors["Gumbel II"][0] / α)
climbs = sp.expand(per_alpha - (1 - e1) * (1 - e2)) == 0  # two factors that rise from 0 to 1

second = falls_to_minus_one(reliability, t) and falls_to_minus_one(reliability, λ12) and climbs
paper.claim("statement_2", second, method="symbolic proof")
paper.claim("statement_3", rate.is_positive and rate.diff(t, 2) == 0, method="symbolic proof")

# %% [markdown]
# ### Statements 4 and 5: Gumbel II with equal rates
#
# Let $p = 1 - e^{-\lambda_1 t}$, the chance that one part has failed. It runs from 0 to 1, and
# turns the errors in failure rate and in residual life into simple fractions:
#
# $$
# -\frac{\alpha\,p(1 - p)}{1 + \alpha p^2} \qquad\text{and}\qquad
# \frac{\alpha\,(1 - p)(1 + 3p)}{6\,(1 + \alpha p^2)} .
# $$
#
# Every factor but $\alpha$ is positive, which settles the signs.

# %%
p = sp.Symbol("p", positive=True)
rate, life = (
    sp.factor(e.subs({λ1: 1, λ2: 1}).subs(t, -sp.log(1 - p))) for e in errors["Gumbel II"][1:]
)

as_shown = -α * p * (1 - p) / (1 + α * p**2), α * (1 - p) * (1 + 3 * p) / (6 * (1 + α * p**2))
paper.claim("statement_4_sign", sp.cancel(rate - as_shown[0]) == 0, method="symbolic proof")
paper.claim("statement_5_sign", sp.cancel(life - as_shown[1]) == 0, method="symbolic proof")

# %% [markdown]
# The paper gives the extreme of each error in closed form. We find them by solving for a zero
# slope.


# %%
def peak(error):
    """The time and the value of the error's extreme, for each α on a grid."""
    slope, value = sp.lambdify([p, α], error.diff(p)), sp.lambdify([p, α], error)
    best = np.array([optimize.brentq(slope, 0, 1, args=(a,), xtol=1e-14) for a in alphas])
    return [-np.log1p(-best), value(best, alphas)]


alphas = np.array([-0.9, -0.5, -0.1, 0.1, 0.5, 0.9])
one, nine = sp.sqrt(α + 1), sp.sqrt(α + 9)
fourth = [-sp.log(one * (one - 1) / α), (1 - one) / 2]
fifth = (3 * one - nine) ** 2 / (12 * (one * nine - (α + 3)))
paper.formula("statement_4_extreme", fourth, peak(rate), at={α: alphas}, method="root finding")
paper.formula("statement_5_extreme", fifth, peak(life)[1], at={α: alphas}, method="root finding")

# %% [markdown]
# Both are right. (The second takes the sign of $\alpha$, so it needs bars to be the *absolute*
# error that the paper calls it.)
#
# The paper has each error increase, or decrease, "from 0 to" its extreme. Up to the extreme, both
# do grow. But in statements 1, 2 and 6 the same words describe *all* ages, and these two errors
# vanish again at $p = 1$. We check both readings. On either, the second error starts from
# $\alpha/6$ and not from 0.

# %%
paths = [
    sp.lambdify([p, α], e)(-np.expm1(-np.linspace(0, peak(e)[0])), alphas) for e in (rate, life)
]
grows = (np.diff(np.abs(paths), axis=1) > 0).all()
paper.claim("until_extreme", grows, method="a grid of ages and of α")

# %% [markdown]
# For the second reading, we compare an age near the extreme with a later one.

# %%
start, early, late = map(rl.GumbelII(1, 1, 0.6).series.relative_errors, (0, 0.5, 3))
for claim, error, i in ("statement_4_trend", rate, 1), ("statement_5_trend", life, 2):
    value = error.subs({α: 0.6, p: 1 - np.exp(-3)})
    note = f"At α = 0.6 and rates of 1 it is {early[i]:.1%} at t = 0.5, but {late[i]:.1%} at t = 3."
    grows = abs(value) >= abs(early[i])
    paper.claim(claim, grows, value, second=late[i], method="counterexample", note=note)

# %%
value = life.subs({α: 0.6, p: 0})
note = f"At α = 0.6 it starts from {start[2]:.1%}."
paper.claim("statement_5_start", value == 0, value, second=start[2], method="algebra", note=note)

# %% [markdown]
# The start matters most. The residual life at age 0 is the mean life, so the textbook misjudges
# even a new system, here by 10.0%.
#
# ### Statement 6: Gumbel I
#
# The reliability $e^{-(\lambda_1 + \lambda_2)t - \lambda_{12}t^2}$ has the shape of a normal
# density. So the residual life is the inverse of a normal law's failure rate, which is known to
# increase.

# %%
life, second = errors["Gumbel I"][2], systems["Gumbel I"].relative_errors
normal = stats.norm(-(rate1 + rate2) / (2 * rate12), np.sqrt(1 / (2 * rate12)))
printed = (rate1 + rate2) * normal.sf(times) / normal.pdf(times) - 1
paper.formula("statement_6_normal", printed, life, at=grid)

path = second(np.c_[np.append(0, np.geomspace(1e-3, 1e9, 200))]).mean_residual_life
falls = path.max() < 0 and (np.diff(path, axis=0) < 0).all() and np.allclose(path[-1], -1)
paper.claim("statement_6_trend", falls, method="a grid of times, which is evidence and not proof")

# %% [markdown]
# The starting value has the factor $\lambda + \lambda_2$ in the text we hold. It should be
# $\lambda_1 + \lambda_2$.

# %%
tail = 1 - meanings["φ"](both / sp.sqrt(2 * λ12))
printed = sp.sqrt(sp.pi / λ12) * tail * (λ + λ2) / sp.exp(-(both**2) / (4 * λ12)) - 1
paper.formula("statement_6_start", printed, life.subs(t, 0), second=second(0 * times)[2], at=grid)

# %% [markdown]
# ## Going further
#
# ### Independent, but with which rates?
#
# For a common shock, the paper's independent system keeps $\lambda_1$ and $\lambda_2$. That is the
# engineer who *forgets* the shock. Another engineer tests each part in service, shock included, and
# measures $\lambda_1 + \lambda_{12}$ and $\lambda_2 + \lambda_{12}$. Multiplying those
# reliabilities counts the shock twice. We compare the two, and add the parallel system, which the
# paper leaves out.

# %%
true = rl.MarshallOlkin(1, 1, 0.5)
engineers = {
    "forgets the shock": rl.independent(1, 1),
    "tests parts in service": rl.independent(1.5, 1.5),
}
rows = {
    name: [
        true.series.sf(0.5) / model.series.sf(0.5) - 1,
        true.parallel.sf(0.5) / model.parallel.sf(0.5) - 1,
    ]
    for name, model in engineers.items()
}
table = pd.DataFrame(rows, index=["series", "parallel"]).T
rl.show(table, "+.1%", caption="Relative error in reliability at t = 0.5")

# %% [markdown]
# For the series system the sign flips, from −22.1% to +28.4%. So "independence overstates
# reliability" depends on where your rates came from. For the parallel system both engineers are too
# hopeful, because redundancy is no defence against a common shock.
# [Nakao, Liu and Kinjo](nakao_bivariate_exponential.ipynb) show how to estimate that shock.
#
# ### Exercises
#
# 1. Freund's model has no error in series. Plot its error in parallel, when a part's rate doubles
#    once it is alone.
# 2. Show that a new Gumbel II system's error in mean life is largest when the two rates are equal.
# 3. With $\lambda_{12} = \lambda_1\lambda_2$, Gumbel I is as dependent as it can be. Up to what age
#    is its reliability within a tenth of the textbook's?
#
# ## Scorecard and findings

# %%
paper.finish()
