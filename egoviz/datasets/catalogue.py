"""What each data set is, whom to credit, and what it must contain."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dataset:
    name: str
    title: str
    summary: str
    credit: str
    nodes: int
    edges: int
    files: tuple[str, ...] = ()
    attribute: str | None = None
    builtin: str = ""


_ENTRIES = (
    Dataset(
        "residence-hall",
        "Residence hall",
        "Friendships in an Australian student residence.",
        "Freeman, Webster and Kirke 1998",
        217,
        1839,
        ("moreno_oz/out.moreno_oz_oz",),
    ),
    Dataset(
        "adolescent-health",
        "Adolescent health",
        "Friends named by school students.",
        "Moody 2001",
        2539,
        10455,
        ("moreno_health/out.moreno_health_health",),
    ),
    Dataset(
        "wikipedia-elections",
        "Wikipedia elections",
        "Who voted on whom in elections of administrators.",
        "Leskovec, Huttenlocher and Kleinberg 2010",
        7118,
        100693,
        ("elec/out.elec",),
    ),
    Dataset(
        "email-eu-core",
        "Research institute email",
        "Who wrote to whom in a European research institute.",
        "Leskovec, Kleinberg and Faloutsos 2007; Yin et al. 2017",
        1005,
        16064,
        ("email-eu-core/email-Eu-core.txt", "email-eu-core/email-Eu-core-department-labels.txt"),
        "department",
    ),
    Dataset(
        "football",
        "College football",
        "Games between US college teams in one season.",
        "Girvan and Newman 2002",
        115,
        613,
        ("football/football.zip",),
        "conference",
    ),
    Dataset(
        "political-blogs",
        "Political blogs",
        "Links between US political blogs.",
        "Adamic and Glance 2005",
        1490,
        16715,
        ("polblogs/polblogs.gml.zip",),
        "leaning",
    ),
    Dataset(
        "deezer-europe",
        "Deezer Europe",
        "Users of a music service who follow each other.",
        "Rozemberczki and Sarkar 2020",
        28281,
        92752,
        ("deezer-europe/deezer_gendered_edges.csv", "deezer-europe/deezer_gendered_target.csv"),
        "gender",
    ),
    Dataset(
        "karate",
        "Karate club",
        "Members of a club that split in two.",
        "Zachary 1977",
        34,
        78,
        attribute="club",
        builtin="karate_club_graph",
    ),
    Dataset(
        "les-miserables",
        "Les Misérables",
        "Characters who appear together in the novel.",
        "Knuth 1993",
        77,
        254,
        builtin="les_miserables_graph",
    ),
    Dataset(
        "florentine-families",
        "Florentine families",
        "Marriages between families in Renaissance Florence.",
        "Breiger and Pattison 1986",
        15,
        20,
        builtin="florentine_families_graph",
    ),
)
CATALOGUE = {entry.name: entry for entry in _ENTRIES}
