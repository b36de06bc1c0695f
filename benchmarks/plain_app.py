"""The yardstick for the page: the obvious Panel app for the same three heatmaps.

A DynamicMap, the literal formula and scikit-learn's AUC. Serve it with `panel serve`.
"""

import holoviews as hv
import numpy as np
import panel as pn
from sklearn.metrics import roc_auc_score

import egoviz as ev

hv.extension("bokeh")

network = ev.load("sbm")
everyone = np.arange(network.n_nodes)
ties, chances = network.adjacency.toarray(), network.probabilities.block(everyone, everyone)
shuffled, blocks = (
    np.random.default_rng(0).permutation(everyone),
    network.attributes.block.to_numpy(int),
)

rate = pn.widgets.FloatSlider(label="Sampling rate", start=0.01, end=0.99, step=0.01, value=0.2)
rank = pn.widgets.IntSlider(label="Rank r", start=1, end=50, value=5)
sentence = pn.pane.Markdown()


def heatmaps(rate, rank):
    n = round(rate * len(everyone))
    order = np.concatenate([part[np.argsort(blocks[part])] for part in np.split(shuffled, [n])])
    a = ties[np.ix_(order, order)]
    u, d, vt = np.linalg.svd(a[:n], full_matrices=False)
    p_in = u[:, :rank] * d[:rank] @ vt[:rank]
    inverse = np.linalg.pinv(p_in[:, :n], 1e-10)
    predicted = (p_in.T @ (inverse + inverse.T) @ p_in / 2)[n:, n:]
    upper = np.triu_indices(len(predicted), 1)
    sentence.object = f"AUC {roc_auc_score(a[n:, n:][upper], predicted[upper]):.3f}"
    a[n:, n:] = np.nan
    pictures = a, predicted, chances[np.ix_(order[n:], order[n:])]
    look = {"clim": (0, 0.8), "cmap": "Blues", "width": 340, "height": 260, "tools": ["hover"]}
    return hv.Layout([hv.Image(each).opts(xaxis=None, yaxis=None, **look) for each in pictures])


pn.Column(rate, rank, sentence, hv.DynamicMap(pn.bind(heatmaps, rate, rank))).servable()
