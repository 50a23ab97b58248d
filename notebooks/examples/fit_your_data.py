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
# # Fit your own data
#
# Two eyes are a two-component system. In the Diabetic Retinopathy Study each patient had one eye
# treated by laser, and both were followed until they lost vision or follow-up ended. Does treatment
# help, and do the two eyes fail independently?
#
# The 197 pairs are from W. J. Huster, R. Brookmeyer and S. G. Self (1989), *Biometrics* 45,
# 145–156, by way of R's `survival` package. The folder `retinopathy` has their licence.
#
# ## Read the file
#
# Name the columns that you want. Here a status of 1 marks a failure, so those are *event* columns.
# For a column in which 1 marks censoring, use `x_censored` instead.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy import stats

import reprolib as rl

rl.use_style()
pairs = rl.read_pairs(
    "retinopathy/pairs.csv",
    x="treated_months",
    y="control_months",
    x_event="treated_status",
    y_event="control_status",
)
rl.show(pairs.head(), ".2f")

# %% [markdown]
# ## Fit the model
#
# The table's columns are the fit's arguments. The rates are per month: `rate1` is the treated eye's
# own, `rate2` the control eye's, and `rate12` that of losing both at once.

# %%
fit = rl.MarshallOlkin.fit(**pairs)
print(fit)

test = fit.independence_test()
print(f"\n{test.statistic} ties, where chance gives {test.expected:.2f}: p = {test.pvalue:.0e}")

# %% [markdown]
# The treated eye fails at less than half the rate of the other, and the two intervals are well
# apart. There are also far more simultaneous losses than independence allows.
#
# ## Does the model fit?

# %%
ax = rl.plot_fit(fit)
ax.set(xlabel="months (x is the treated eye, y the control)")
plt.show()

# %% [markdown]
# Only roughly. The steps, which are the data, fall faster than the dashed fits at first and then
# level off. So the failure rate is not constant, as the model assumes, but declining. A Weibull law
# for each eye measures this: its shape would be 1 if the model were right.

# %%
rows = {}
for eye, name in ("x", "treated"), ("y", "control"):
    data = stats.CensoredData.right_censored(pairs[eye], pairs[f"{eye}_censored"])
    shape = stats.weibull_min.fit(data, floc=0)[0]
    late = pairs[eye] > 24
    months = [np.minimum(pairs[eye], 24).sum(), (pairs[eye][late] - 24).sum()]
    losses = [(~pairs[f"{eye}_censored"] & period).sum() for period in (~late, late)]
    rows[name] = [shape, *np.divide(losses, months)]
columns = ["Weibull shape", "rate to month 24", "rate after"]
rl.show(pd.DataFrame(rows, columns).T, dict(zip(columns, [".2f", ".4f", ".4f"], strict=True)))

# %% [markdown]
# Take the fitted rates as averages over the study, then, and do not extrapolate with them. Be wary
# of the common shock too. Vision was tested at visits three months apart, so a "tie" means two
# losses found at one visit. That is dependence in the *records*, and the test above cannot tell it
# from a shock that strikes both eyes.
#
# ## Masked causes
#
# For systems whose cause of failure may be unknown, `read_masked` gives a table to pass on as
# `fit_masked(data.time, data.candidates)`, with `censored=data.censored` if it has that column.
# Here are three components, with one system still running.

# %%
times = [120, 340, 95, 410, 230, 515, 60, 600]
candidates = [{1}, {2}, {1, 2}, {3}, {1}, {1, 2, 3}, {2, 3}, set()]
print(rl.fit_masked(times, candidates, censored=[time == 600 for time in times]))
