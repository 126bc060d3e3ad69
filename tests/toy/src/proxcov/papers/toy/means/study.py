from proxcov.experiment.cases import Case, Outcome, methods_of, random_stream


def cases(section):
    methods = methods_of(section, lambda name: {})
    return [Case({"n": n}, {}, methods, section["draws"], 0.001, 1) for n in section["sizes"]]


def generate(case, seed, draw):
    return {"x": random_stream(seed, "means", case["n"], draw).normal(size=case["n"])}


def solve(case, method, data):
    estimate = method.plugin(data["x"]) if method.plugin else data["x"].mean()
    return Outcome([{"solver": method.name, "status": "unchecked", "square": estimate**2}])
