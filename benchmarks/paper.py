"""Rebuild the experiment of Song, Yano and Lerssrisuriya (2000) and print their Table 2.

The paper counts 144 problems, but the levels it lists make 3 x 6 x 2^4 = 288. All are solved here.
"""

from tests.optimize.paper import CASES, PUBLISHED, deviations


def main() -> None:
    print(f"Percent above the optimum on {len(CASES)} problems: mean, sd, max")
    print(f"{'':16}{'here':>30}{'published':>30}")
    for method, found in deviations([*PUBLISHED, "parametric"]).items():
        figures = (found.mean(), found.std(ddof=1), found.max(), *PUBLISHED.get(method, ()))
        print(f"{method:16}" + "".join(f"{figure:10.4f}" for figure in figures))


if __name__ == "__main__":
    main()
