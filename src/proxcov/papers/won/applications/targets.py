"""What a user can ask for by name. Each line of Table 2 is one draw."""

from proxcov.experiment.declaration import Target

_BLOCKS = {
    "won_table2_scaled_lasso": Target(
        "Table 2", "its first block: the scaled lasso", draws=(), instead="race scaled_lasso"
    ),
    "won_table2_joint_mle": Target("Table 2", "its second: the joint MLE", draws=()),
    "won_table2_graphical": Target("Table 2", "its third: the graphical model", draws=()),
}
TARGETS = {
    "won_table2": Target("Table 2", "PDHG on three problems", tuple(_BLOCKS), draws=()),
    **_BLOCKS,
}
