"""From what the user typed to a CAS number, or to a refusal that helps."""

import re
from functools import cache, lru_cache

from azeosynth.thermo.components import chemsep, formulas, identifiers, scope
from azeosynth.thermo.components.foreign import english_spellings, translated
from azeosynth.thermo.components.suggestions import Speller
from azeosynth.thermo.errors import InputError, MissingParameterError

LONGEST_NAME = 200
# Shorter synonyms in the public tables are mostly codes, which mean different things by trade.
_SHORTEST_SYNONYM = 6

# The name that is displayed, then trade abbreviations and names that convention has settled.
_FAMILIAR = {
    "56-23-5": ("carbon tetrachloride", "ccl4"),
    "56-81-5": ("glycerol", "glycerin", "glycerine"),
    "57-55-6": ("propylene glycol", "pg", "mpg", "1,2-propanediol"),
    "60-29-7": ("diethyl ether", "dee"),
    "64-17-5": ("ethanol", "etoh"),
    "64-18-6": ("formic acid",),
    "64-19-7": ("acetic acid", "acoh", "hoac"),
    "67-56-1": ("methanol", "meoh"),
    "67-63-0": ("isopropanol", "ipa", "2-propanol", "iproh"),
    "67-66-3": ("chloroform", "chcl3"),
    "67-68-5": ("dimethyl sulfoxide", "dmso"),
    "68-12-2": ("N,N-dimethylformamide", "dmf", "dimethylformamide"),
    "71-23-8": ("1-propanol", "n-propanol", "npa"),
    "71-36-3": ("1-butanol", "n-butanol"),
    "75-05-8": ("acetonitrile", "acn", "mecn"),
    "75-09-2": ("dichloromethane", "dcm", "ch2cl2"),
    "75-56-9": ("propylene oxide",),
    "75-65-0": ("tert-butanol", "tba"),
    "78-83-1": ("isobutanol",),
    "78-93-3": ("methyl ethyl ketone", "mek", "butanone", "2-butanone"),
    "79-01-6": ("trichloroethylene", "tce"),
    "79-20-9": ("methyl acetate", "meoac"),
    "80-62-6": ("methyl methacrylate", "mma"),
    "90-05-1": ("guaiacol", "2-methoxyphenol"),
    "96-47-9": ("2-methyltetrahydrofuran", "2-methf", "methf"),
    "96-48-0": ("gamma-butyrolactone", "gbl", "butyrolactone"),
    "98-01-1": ("furfural",),
    "102-71-6": ("triethanolamine",),
    "105-59-9": ("methyldiethanolamine", "mdea"),
    "107-06-2": ("1,2-dichloroethane", "edc", "dce"),
    "107-21-1": ("ethylene glycol", "eg", "meg"),
    "107-98-2": ("1-methoxy-2-propanol", "pgme"),
    "108-10-1": ("methyl isobutyl ketone", "mibk"),
    "108-20-3": ("diisopropyl ether", "dipe"),
    "108-32-7": ("propylene carbonate",),
    "108-65-6": ("1-methoxy-2-propyl acetate", "pgmea"),
    "108-83-8": ("diisobutyl ketone", "dibk"),
    "108-87-2": ("methylcyclohexane", "mch"),
    "108-90-7": ("chlorobenzene", "mcb"),
    "109-99-9": ("tetrahydrofuran", "thf"),
    "109-73-9": ("butylamine", "n-butylamine"),
    "110-63-4": ("1,4-butanediol", "bdo"),
    "110-71-4": ("1,2-dimethoxyethane", "monoglyme", "glyme"),
    "111-42-2": ("diethanolamine", "dea"),
    "111-46-6": ("diethylene glycol", "deg"),
    "111-96-6": ("diglyme",),
    "112-27-6": ("triethylene glycol", "teg"),
    "112-60-7": ("tetraethylene glycol", "tteg"),
    "121-44-8": ("triethylamine",),
    "123-39-7": ("N-methylformamide", "nmf"),
    "123-51-3": ("isoamyl alcohol",),
    "123-91-1": ("1,4-dioxane", "dioxane"),
    "123-92-2": ("isoamyl acetate",),
    "124-38-9": ("carbon dioxide", "co2"),
    "127-18-4": ("tetrachloroethylene", "pce"),
    "127-19-5": ("N,N-dimethylacetamide", "dmac", "dimethylacetamide"),
    "141-43-5": ("monoethanolamine", "mea"),
    "141-78-6": ("ethyl acetate", "etoac", "etac"),
    "540-84-1": ("2,2,4-trimethylpentane", "isooctane"),
    "592-84-7": ("butyl formate", "n-butyl formate"),
    "616-38-6": ("dimethyl carbonate", "dmc"),
    "616-45-5": ("2-pyrrolidone",),
    "637-92-3": ("ethyl tert-butyl ether", "etbe"),
    "872-50-4": ("N-methyl-2-pyrrolidone", "nmp", "n-methylpyrrolidone"),
    "994-05-8": ("tert-amyl methyl ether", "tame"),
    "1634-04-4": ("methyl tert-butyl ether", "mtbe"),
    "4394-85-8": ("N-formylmorpholine", "nfm"),
    "5614-37-9": ("cyclopentyl methyl ether", "cpme"),
    "7226-23-5": ("N,N'-dimethylpropyleneurea", "dmpu"),
    "7732-18-5": ("water", "h2o"),
    "25265-71-8": ("dipropylene glycol", "dpg"),
}
# The public tables file several of these under one of their constituents.
_MIXTURES = re.compile(
    r".*(petrol|naphtha\b|ligroin|benzine?$|spirit|gasoline|kerosene|diesel|turpentine|vinegar"
    r"|formalin|fusel|paraffin|\boil\b|denatured|solution|mixture|mixed|aqueous|%).*"
)
_ELECTROLYTES = re.compile(r"formalin|brine|sea ?water|oleum|aqua regia")
# A cation and an anion, or an ionic liquid's short form such as [emim][OAc].
_SALT_NAME = re.compile(r".*ium .*(ide|ate|ite)|\[\w+\] ?(\[\w+\]|cl|br)")
_FULL_NAME = "give its full name or its CAS number"
_AMBIGUOUS = {
    "amyl alcohol": ("1-pentanol", "2-pentanol", "isoamyl alcohol", "2-methyl-1-butanol"),
    "tea": ("triethylamine", "triethanolamine"),
    "dme": ("dimethyl ether", "1,2-dimethoxyethane"),
    "dma": ("N,N-dimethylacetamide", "dimethylamine", "N,N-dimethylaniline"),
    "acetate": ("methyl acetate", "ethyl acetate", "n-butyl acetate"),
    "glycol": ("ethylene glycol", "propylene glycol", "diethylene glycol"),
    "alcohol": ("methanol", "ethanol", "isopropanol"),
    "ether": ("diethyl ether", "dimethyl ether", "diisopropyl ether"),
}


class _UnlistedError(InputError):
    """No table holds the name."""


@lru_cache(maxsize=4096)
def resolve(text: str) -> str:
    """The CAS number that a name, abbreviation, unambiguous formula or CAS number stands for."""
    try:
        return resolve_listed(text)
    except InputError as error:
        if len(text) > LONGEST_NAME:
            raise
        refusal = error
    if cas := _respelt(_normalise(text)):
        return cas
    spellings = english_spellings(_normalise(text))
    if english := translated(spellings[0]):
        return resolve_listed(english)
    if not isinstance(refusal, _UnlistedError):
        raise refusal
    for spelling in spellings:
        if choices := _choices(spelling):
            raise _ambiguous(text, choices)
    return _of_formula(text.strip(), spellings[0])


def resolve_listed(text: str) -> str:
    """As `resolve`, for a name just as the tables hold it: not translated, and no formula."""
    if not text.strip():
        raise InputError(f"a component needs a name or a CAS number, not {text!r}")
    if len(text) > LONGEST_NAME:
        raise InputError(f"a component's name has at most {LONGEST_NAME} characters")
    name = _normalise(text)
    if re.fullmatch(r"[0-9]+-[0-9]{2}-[0-9]", name):
        return _checked_cas(name.lstrip("0"))
    if cas := _known().get(name.replace(" ", "")):
        return cas
    if _ELECTROLYTES.fullmatch(name):
        raise InputError(f"{text.strip()!r} names a reactive mixture: {scope.OUT_OF_SCOPE}")
    if _MIXTURES.fullmatch(name):
        raise InputError(f"{text.strip()!r} names a mixture: give a pure compound")
    if choices := _choices(name):
        raise _ambiguous(text, choices)
    if cas := _known().get(name.removesuffix("s").replace(" ", "")):  # "hexanes" is a mixture
        raise _ambiguous(text, [display_name(cas), "another isomer, by its full name"])
    rows = identifiers.by_name(name) if _is_word(name) else []
    principal = [row for row in rows if name in (row.name, row.systematic_name)]
    # The tables file some foreign spellings under another compound, such as an isomer.
    if rows and not principal and len(name) >= _SHORTEST_SYNONYM and (cas := _respelt(name)):
        return cas
    rows = principal or (rows if len(name) >= _SHORTEST_SYNONYM else [])
    if len(rows) > 1:
        rows = [row for row in rows if row.cas in chemsep.names()] or rows
    if len(rows) > 1:
        raise _ambiguous(text, [f"{display_name(row.cas)} ({row.cas})" for row in rows])
    if not rows:
        raise _UnlistedError(f"unknown component {text.strip()!r}")
    return rows[0].cas


def display_name(cas: str) -> str:
    if cas in _FAMILIAR:
        return _FAMILIAR[cas][0]
    if cas in chemsep.names():
        return re.sub(r"^n-(?=amino)", "N-", chemsep.names()[cas])
    identity = identifiers.by_cas(cas)
    return re.sub(r"^n,n-", "N,N-", identity.name) if identity and identity.name else cas


def _normalise(text: str) -> str:
    name = " ".join(text.lower().split()).replace("sulph", "sulf")
    name = re.sub(r" ?[-\u2010-\u2015\u2212] ?", "-", name)
    name = re.sub(r"^(ortho|meta|para)(?:[- ]|(?=xylene|cresol))", _initial, name)
    return re.sub(r"(?<=\b\w) ?, ?(?=\w\b)", ",", name)


def _respelt(name: str) -> str | None:
    found = (_known().get(spelling.replace(" ", "")) for spelling in english_spellings(name))
    return next(filter(None, found), None)


def _initial(match: re.Match[str]) -> str:
    return f"{match[0][0]}-"


def check_cas_digit(cas: str) -> None:
    if not re.fullmatch(r"[0-9]+-[0-9]{2}-[0-9]", cas):
        raise InputError(f"{cas!r} is not a CAS number such as 67-68-5")
    *digits, check = (int(digit) for digit in cas.replace("-", ""))
    if sum(place * digit for place, digit in enumerate(reversed(digits), start=1)) % 10 != check:
        raise InputError(f"{cas!r} is not a CAS number: its check digit is wrong")


def _checked_cas(cas: str) -> str:
    check_cas_digit(cas)
    if cas == "1330-20-7":  # mixed xylenes, which the tables file as one isomer
        raise _ambiguous(cas, _choices("xylene"))
    if cas not in chemsep.names() and identifiers.by_cas(cas) is None:
        raise InputError(f"no component is known by the CAS number {cas}")
    return cas


def _is_word(name: str) -> bool:
    """False for formulas, SMILES and codes, which the tables hold among their synonyms."""
    is_formula = re.fullmatch(r"(?:cl|br|[chonsfi]|[0-9()=#@\[\]/\\+-])+", name)
    return name.isprintable() and not is_formula and bool(re.search("[a-z]{4}", name))


@cache
def _spellings() -> dict[str, str]:
    spellings = {name: cas for cas, name in chemsep.names().items()}
    spellings |= {name[2:]: cas for name, cas in spellings.items() if name.startswith("n-")}
    return spellings | {name.lower(): cas for cas, names in _FAMILIAR.items() for name in names}


@cache
def _known() -> dict[str, str]:
    return {name.replace(" ", ""): cas for name, cas in _spellings().items()}


@cache
def _known_isomers() -> dict[str, dict[str, str]]:
    """Names by CAS number, under the name without its locant."""
    found: dict[str, dict[str, str]] = {}
    for known, cas in _spellings().items():
        if locant := re.match(identifiers.LOCANT, known):
            found.setdefault(known[locant.end() :], {})[cas] = known
    return found


def _choices(name: str) -> list[str]:
    """The isomers that a name without its locant may mean, if there are several."""
    if name in _AMBIGUOUS:
        return list(_AMBIGUOUS[name])
    stem = name.removesuffix("s")
    isomers = identifiers.isomers(stem) if _is_word(stem) else {}
    isomers |= _known_isomers().get(stem, {})
    # An isomer that goes by the refused name itself can be had only by its number.
    shown = (f"{own} ({cas})" if (own := display_name(cas)) == name else own for cas in isomers)
    return sorted(shown) if len(isomers) > 1 else []


def _ambiguous(text: str, choices: list[str]) -> InputError:
    return InputError(f"{text.strip()!r} is ambiguous: choose one of {'; '.join(choices[:10])}")


def _of_formula(text: str, name: str) -> str:
    """The one compound that an unlisted text means as a formula; else the most helpful refusal."""
    if element := formulas.element(text):
        raise _unknown(text, f"it is the symbol of the element {element}; {_FULL_NAME}")
    exact = formulas.compounds(text)
    rows = exact or formulas.compounds(formulas.recased(text))
    if not rows:
        raise _misspelt(text, name)
    atoms = formulas.count_atoms(rows[0].formula)
    usual = [row for row in rows if row.cas in _spellings().values()]
    if atoms["C"] < 2 or not (usual or atoms.keys() <= {"C", "H", "N", "O", "S"}):
        behaviours = [scope.behaviour_alone(scope.kinds_of(row.smiles)) for row in usual or rows]
        if all(behaviours):
            raise MissingParameterError(
                f"{text!r} is the formula of {display_name((usual or rows)[0].cas)}, "
                f"which {behaviours[0]}; {scope.OUT_OF_SCOPE}"
            )
    # Capitals alone may be an abbreviation or SMILES: CO is methanol in SMILES.
    plain_capitals = text.isalpha() and text.isupper()
    if exact and len(rows) == len(usual) == 1 and atoms["C"] < 2 and not plain_capitals:
        return rows[0].cas
    if not usual:
        raise _unknown(text, _FULL_NAME)
    fitting = " or ".join(sorted(repr(display_name(row.cas)) for row in usual)[:10])
    raise _unknown(text, f"as a formula it fits {fitting}; {_FULL_NAME}")


def _misspelt(text: str, name: str) -> InputError:
    if _SALT_NAME.fullmatch(name):
        return MissingParameterError(f"{text!r} names a salt; {scope.OUT_OF_SCOPE}")
    close = [
        display_name(_spellings()[match]) if match in _spellings() else match
        for match in _speller().nearest(name)
    ]
    hint = " or ".join(repr(match) for match in list(dict.fromkeys(close))[:3])
    return _unknown(text, f"did you mean {hint}?" if hint else _FULL_NAME)


def _unknown(text: str, advice: str) -> InputError:
    return InputError(f"unknown component {text!r}: {advice}")


@cache
def _speller() -> Speller:
    return Speller({*_spellings(), *identifiers.common_names()})
