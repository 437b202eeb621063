"""What words suggest, in the languages that courses are most often taught in. The values have the last word.

Patterns are matched against folded text: lower case, and without accents.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from tracer.sheets.figures import folded

_CHILD = (
    r"child|offspring|hij[oa]|filh[oa]|enfant|\bfils\b|\bkind(er)?\b|nachkomm|anak|keturunan|descend|figli|потом|potom"
    r"|dziec|cocuk|yavru|nakomel|子"
)
_PARENT = (
    r"parent|pool|padre|madre|progenit|\bpais?\b|\belter|induk|orang tua|родител|genitor|rodzic|ebeveyn"
    r"|\bouder|父|親|亲"
    r"|father|mother|\b(mum|mom|dad|p_?[ab])\b"
)
_FITNESS = (
    r"(?<![a-z])fit(?!test)|fitn|\b[fg]\b|eval|objecti|objetiv|obj\b|aptitud|aptidao|adapt|score|eignung|приспособ|пригодн|适应|適応|適應"
    r"|uygunluk|ziel|przystos|idonei|\bgute\b|적합"
)
_RANDOM = (
    r"random|rand\b|rnd|\bdraws?\b|\bdrew\b|^[ru]\b|\br$|aleat|zufall|acak|случаин|随机|乱数|losow|sorte|rastgele|\btir(age|es?\b)"
    r"|casual"
)
CROSSOVER = r"cross|x.?over|recomb|rekomb|cruc[ei]|cruz|crois|kreuz|krzyz|silang|скрещ|кроссов|交叉|caprazl|incroci"
MUTATION = r"muta|mut[eioó]|\bmut\b|мут[аи]|变异|変異|突变|變異|flip|invert|invers|kipp|돌연|dot bien"
CROSSOVER_OR_MUTATION = f"{CROSSOVER}|{MUTATION}"
TOURNAMENT = r"tourn|torne|turni|turnam|turnuva|турнир|锦标|duel|winner|\bwins"
NOW = r"\b(now|new|ahora|nuev[oa]|agora|nov[oa]|maintenant|nouve\w+|jetzt|neue\w*|baru|nuov[oa]|now[aey]|нов\w+)\b|新"
EARLIER = r"\b(before|old|previous\w*|was|from|than|vs|against|antes|anterior|avant|vorher|statt)\b"
MINIMISE = r"minimi[sz]|minimier|минимиз|最小化|minimali[sz]|meminim"
MAXIMISE = r"ma(x|ss|ks)imi[sz]|maximier|максимиз|最大化|maksymali|memaksim"
MARKS = r"^(marks?|points?|pts?|punkte?|puntos?|pontos?|punti|poin|分)\.?[)\]]"
COUNTED = r"^(bits?|genes|cities|members|individuals|generations?|evaluations|elites?|children|units)\b"
EXACT = r"\b(exact|true|analytic\w*|theoretical) (optim|solution|m[ai][xn])"
GENERATIONS = r"^(generati|generaci|generazi|geraco|iterations)"
SIGMA = r"(σ|sigma|deviation|\bstd|\bsd|\bn ?\(0,)\W*$"
AFTER_A_GENE = r"after|\bsites?\b|\btras\b|despues|apres|\bnach\b|setelah|\bapos\b|\bdopo\b|после"
CYCLE = r"^\W*(cycle|ciclo|zyklus|siklus) ?#?\d"
MAPPING = r"^\W*(mappings?|pemetaan|mapeo)\b"
NEW_GENE = r"\b(new|random) (row|value|gene)\W*$"
MUTATION_IN_OTHER_WORDS = r"noise|reroll|reset|nudg|perturb"
WHEEL = r"spin|wheel|sele[ck]|roul"
POSITION = r"posi[tcsz]|pozyc|позиц|stelle|位置"
NAMED = (
    rf"{_CHILD}|{_PARENT}|member|pair|\bpar[ae]|paar|couple|step|paso|schritt|\bpart\b"
    r"|individ|chromos|cromos|kromos|string|genera|round|table|tourn|\bpick\b|\bunit\b|[第代体]"
)
MEASURE = r"length|\blen\b|distan|\bdist\b|\blange|longueur|longitud|jarak|^l\b|attack|conflict|konflik|clash|ataq"
_BEFORE = r"\b(before|pre|antes|avant|vor|sebelum|przed|prima|до)\b"
UNMUTATED = rf"{_BEFORE}.*({MUTATION})|(变异|変異)前"
_MASK = r"mask|masc|masq|маск|掩码|template"

# For a string of genes. The first match counts.
_STRING_ROLES = (
    ("flip-mask", rf"({MUTATION}).*({_MASK}|vector)|({_MASK}).*({MUTATION})|for flipping|mutation chromosome"),
    ("mask", _MASK),
    ("optimum", r"optim|possible|global|target|ideal"),
    ("survivor", r"surviv|goes on|better|i ?\+ ?1|\bkept|sobreviv|uberleb"),
    ("candidate", r"^candidates?$"),
    ("replaced", r"^replace[ds]?( fitness)?$"),
    ("child", UNMUTATED),
    ("parent", rf"{_BEFORE}.*({CROSSOVER})|交叉前"),
    ("mutated", MUTATION),
    ("elite", r"elit|элит|精英"),
    ("child", rf"{_CHILD}|\b(after|nach|tras|despues|apres|apos|setelah|dopo|po|после)\b.*({CROSSOVER})|交叉后"),
    ("parent", rf"{_PARENT}|sele[ckz]|chosen|picked|\bmate\b|gewahlt|terpilih|winner|gana|sieger|vence|选中"),
    (
        "chromosome",
        r"chromos|cromos|kromos|хромос|染色|popula|pobla|string|binar|bits|genot|individ|genome|种群|genera",
    ),
)
LOSS = r"loss|^p ?_?l(oss)?\b|verlust|perd(id)?as|pertes|perdite|rugi|kayip|straty|потер|损"
INCREMENTAL_LOSS = r"^itl|[d∂] ?(p ?_?l\w*|loss\w*|l) ?/ ?[d∂] ?p|incr\w*\.? (trans\w* )?loss"
PENALTY_FACTOR = r"penal\w* fa[ck]t|fa[ck]t\w* (de )?penal|^pf ?_?[\di]?$|^l ?_?[\di]$|straffakt"
# For any other figure. Every match counts, the likeliest first.
_ROLES = (
    ("ideal", r"possible|posible|\bever\b|theoret|teoric|global|known|moglich|could|would"),
    ("penalty-factor", PENALTY_FACTOR),
    ("other", r"gain\b|\bchange|diff|δ ?f|improvement|increase\b|penal|deviat|varian|precis|step size"),
    ("rate", rf"\bp_?[cm]\b|\brate\b|\btasa\b|\btaxa\b|\btaux\b|prob\w* (of |de |di )?({CROSSOVER_OR_MUTATION})"),
    ("rate", rf"({CROSSOVER_OR_MUTATION})\w*[ -]?(prob|wahrsch|rate|概率|率)"),
    ("mix", r"^mix\b|^(alphas?|alfa|α)\b"),
    ("detail", r"^((new|old) (value|order|gene|letter)|steps?( r| draw u)?$)"),
    ("discards", r"discard(ed|s) before|(number|no|count|#).*discard|^discard(s|ed)$"),
    ("verdict", r"verdict|accept|decision|status|outcome|\bkeep|\bkept|reject|goes on|surviv|^result"),
    ("bar", r"^bar$|threshold|last accepted"),
    ("replaced-member", r"^replace(?!.*fit)"),
    ("contestants", r"contestant|competitor|rival|candidat|participa|\bvs\b|versus|gegen|contre|contra"),
    ("j", r"^j\b|^index j"),
    ("eq2", r"\beq\w*\W*2|^j\b"),
    ("sorted-fitness", r"^f ?\(i\)$"),
    ("pointer", r"pointer"),
    ("crossover-draw", rf"({CROSSOVER}|\bpc\b).*({_RANDOM})|({_RANDOM}).*({CROSSOVER}|\bpc\b)"),
    ("mutation-draw", rf"({MUTATION}|\bpm\b).*({_RANDOM})|({_RANDOM}).*({MUTATION}|\bpm\b)"),
    (
        "site",
        r"\bsites?\b|\bcut|(?<!-)\bpoints?\b|punt[oi]|ponto|corte|coupure|schnitt|titik|potong|точк|punkt|ciec|taglio"
        rf"|kesim|kesme|nokta|交叉点|交叉位|切点|split|({CROSSOVER})\w*\W+(at|after|pos)",
    ),
    (
        "flips",
        rf"{MUTATION}|{POSITION}|\bbits?\b|\bgen[es]?s?\b|\b(letter|letra|lettre|buchstabe|column|columna|colonne|spalte)s?$|\bбит|\bген\b|\blocus|stelle|位",
    ),
    ("mate", r"\bmate\b|partner|pareja$|paired with"),
    ("count", r"actual|copies|^count|times|real count|observed|copias"),
    (
        "expected",
        r"expect|^e ?\w?$|esperad|attendu|erwart|ожида|期望|atteso|harapan|f\w*\s*/\s*(avg|mean|f.?(avg|bar))",
    ),
    (
        "cumulative",
        r"\b(a[ck]{0,2}|s)?[ck]um[uo. ]|cum$|^q ?\w?$|накоп|累|running|interval|range|slot|cdf|dystryb|rentang",
    ),
    (
        "share",
        r"prob|share|p.?sel|^p ?[is_]?\w?$|%|percent|porcent|wahrsch|вероят|概率|確率|relative"
        r"|/\s*(σ|∑|sum|total)|\bratio\b"
        r"|\bslice|anteil|prawdop|olasi|peluang|normali",
    ),
    ("spin", rf"spin|{_RANDOM}|roul|rulet|rolet|wheel"),
    ("rank", r"\bran[kg]|ранг|排名|peringkat|^from the top$"),
    ("weight", r"weight|scaled|\bw\b"),
    (
        "member",
        rf"sele[ckz]|chos|pick|^member$|winner|\bwins|wahl|pilih|gana|sieger|vence|gagn|eleg|elig|escolh|choisi|retenu|выб|wybr"
        rf"|选中|选择|{_PARENT}",
    ),
    ("raw-output", r"\braw\b|unclamped|unconstrained|before limit"),
    ("optimum", r"optim|exact"),
    ("limit", r"^limit|bind|^p_?(min|max)"),
    ("incremental-loss", INCREMENTAL_LOSS),
    ("incremental", r"increment|marginal|^ic\b|d[cf]\w*\s*/\s*dp"),
    ("lambda", r"lambda|λ"),
    ("error", r"error|^er\b|mismatch|δp|balance"),
    ("demand", r"demand|^load|^pd\b"),
    ("loss", LOSS),
    ("total", r"total (out|gen|pow|mw)|^total$|^(σ|∑|sum) ?(of )?p"),
    ("cost", r"cost|fuel|kosten|^[fc] ?\w? ?\(p"),
    ("output", r"output|power|^p ?g?i?\b|^mw$|potencia|leistung|dispatch"),
    ("measure", MEASURE),
    ("ones", r"\bones\b|\b1'?s\b"),
    ("fitness", _FITNESS),
    (
        "integer",
        r"integer|decimal|dezimal|decod|\bint\b|\bdec\b|enter[oa]|entier|intei?ro|desimal|base.?10|^x ?['′]|十进",
    ),
    ("value", r"value|valor|valeur|\bwert|nilai|\breal|pheno|phano|fenot|angle|decod|decimal|lambda|λ|^x\b|\bx$|знач"),
    ("generation", r"^gen\b|genera|gerac|iterat|поколен|pokolen|nesil|代"),
    ("label", r"^(s\W*|sl\W*|sr\W*)?(no|nr|n|id|#|i)\W*$|\bno\b|number|name|label|^pick$|^pair|^unit|^row"),
)
_SUMMARIES = (
    (
        "average",
        r"\bav(g|erage)|mean|\bm[eo]di[ao]|moyen|mitte?l|durchschn|promedio|rata|средн|平均|sredni|ortalama|f.?bar",
    ),
    (
        "max",
        r"\bf?_?ma[xk]s?(?!imi[sz])|highest|largest|longest|langste|massim|макс|最大|最高|tertinggi|terbesar|grosst|hochst",
    ),
    ("min", r"\bf?_?min(?!imi[sz]|us)(im\w+)?\b|lowest|smallest|shortest|kurzest|\bмин|最小|terendah|terkecil|kleinst"),
    ("best", r"best|fittest|mejor|meilleur|melhor|miglior|najlep|лучш|terbaik|en iyi|最优|最佳|最良"),
    ("worst", r"worst|weakest|least fit|terburuk|peor|\bpire|pior|schlecht|худш|最差"),
    (
        "sum",
        r"\badd\w* (\w+ )?up\b|\bin all\b|\b(fit)?sum|\btot|σ|∑|\bsom+[ea]|gesamt|jumlah"
        r"|сумм|итого|合计|合計|总|toplam|\bsuma",
    ),
)
# Before a list of numbers that is no chromosome, as its last word or two.
_OF_ANOTHER_LIST = re.compile(
    r"\b(alphas?|alfa|steps?|noise|lengths|scores|distances|legs|cities|towns|ciudades|villes|stadte|kota|cidades|citta"
    r"|nodes|ind(ex|ices)|columns?|mapping|cycles?|bounds?|limits|picks|values|order of positions)$|[αβγδσ∈]$"
)
_LEADS_TO_A_RESULT = re.compile(r"\b(gives?|giving|yields?|becomes?|into|menjadi|donne|devient|ergibt|queda|resulta)$")
_OF_OTHER_LISTS = {
    "spin",
    "crossover-draw",
    "mutation-draw",
    "site",
    "share",
    "cumulative",
    "expected",
    "fitness",
    "rank",
}
_OF_DRAWS = re.compile(
    r"mix( \w)?|alphas?|α|((alpha|alfa|α) \w+ ?)+|steps?( r| draw u)?|positions?|sites"
    r"|new (values?|letters?|order of positions)"
)
_OF_A_TABLE = re.compile(
    r"(?i)no|id|sum|total|average|mean|max|min|best|worst|none|given|kept|rejected|stays|stayed|dropped|yes|child|children"
    r"|parents?|pairs?|draws?|picks?|members?|masks?|sites?|cuts?|shares?|spins?|elites?|fitness|score|string|word|target"
    r"|weight|rank|before|after|mutation|mutated|crossover|selection|selected|position|expected|verdict|gene|letter|step"
    r"|offspring|result|mate|winner|bar|replaces|pointer|population|chromosome|generation|individual|cumulative|from"
)
_MIX = re.compile(
    rf"(?<![^\W\d])(alphas?|alfa|[aurwαβγλ]|beta|gamma|lambda|mix|weights?|bobot|peso)_?\d?\W*$|({_RANDOM})\W*$"
    r"|^((alpha|alfa|α) \w+ ?)+$"
)
_DETAIL = re.compile(
    r"(new|nuev[oa]|nov[oa]|nouve\w+|neue\w*|nuov[oa]|random) (row|val\w+|letter|gene|wert|letra|lettre|buchstabe"
    r"|order.*)\W*$|(baru|pengganti|replacements?|becomes?|menjadi|devient|wird"
    r"|replaced (by|with)|(set|reset|changed?s?) to|steps?|noise"
    r"|bruit|ruido|delta|perturb\w*|\b[rzuδε]|step (r|draw u|drawn))( is| of| was)?\W*$|(→|->)\s*$|新值|^new$"
)
_FILLERS = re.compile(
    r"\b(the|an?|of|is|are|was|has|have|with|at|to|in|its|so|now|value|values|equals?|becomes|after|before|from|about|de"
    r"|del|la|el|las|los|es|le|les|du|des|est|der|die|das|ist|im|da|do|dos|e|o|di|il|adalah|nilai|ke|no|nr|number"
    r"|between|or|and|y|et|und|dan)\b|[为是的在第值値]"
)
_OF_A_POPULATION = re.compile(
    rf"{_FITNESS}|{NOW}|popul|pobla|new|old|initial|nuev|neu|nouv|all|overall|cost|\bi\b|\bx\w?\b"
)
_NEGATION = re.compile(
    r"\b(no|not|none|nothing|without|unchanged|copied|cop(y|ies)|sin|sem|nao|kein\w*|nicht|ohne|bez|nie|brak|sans|pas"
    r"|aucun\w*|tidak|tanpa|tetap|нет|без|не|senza|non|nessun\w*|yok|ningun\w*|nenhum\w*|nein|geen)\b|不|无|なし"
)
_NOTHING = re.compile(r"[-–—−_.·/∅x×✗]*|\[\]|\{\}|n|nil|n/?a|false")
_YES = re.compile(
    r"(y|yes|true|ok|accept|keep|kept|child|offspring|pass|si|sim|oui|ja|ya|да|acept|tak|evet)(ed|ado)?\b|[✓✔是]"
)
_NO = re.compile(
    r"(n|no|not|false|reject|discard|parent|fail|non|nein|nao|tidak|нет|rechaz|descart|nie)(ed|ado)?\b|[✗✘×否]"
)
_ORDINALS = (
    r"first|leftmost|primer[oa]?|primeir[oa]|premiere?|erste[nmrs]?|prim[oa]",
    r"second|segund[oa]|deuxieme|zweite[nmrs]?|second[oa]",
    r"third|tercer[oa]?|terceir[oa]|troisieme|dritte[nmrs]?|terz[oa]",
    r"fourth|cuart[oa]|quart[oa]|quatrieme|vierte[nmrs]?",
    r"fifth|quint[oa]|cinquieme|funfte[nmrs]?",
    r"sixth|sext[oa]|sixieme|sechste[nmrs]?|sest[oa]",
    r"seventh|se[pt]{1,2}im[oa]|septieme|siebte[nmrs]?",
    r"eighth|octav[oa]|oitav[oa]|huitieme|achte[nmrs]?|ottav[oa]",
    r"ninth|noven[oa]|non[oa]|neuvieme|neunte[nmrs]?",
    r"tenth|decim[oa]|dixieme|zehnte[nmrs]?",
)
_LAST = r"last|rightmost|ultim[oa]|derniere?|letzte[nmrs]?"
_BEFORE_A_GENE_OR_CHILD = re.compile(rf"(?i)\b([^\W\d]{{4,10}}) (?=(bit\b|g[eè]ne?\b|letter|city|posi|{_CHILD}))")
_LONGEST = 200


@lru_cache(maxsize=4096)
def string_role(text: str) -> str | None:
    plain = folded(text[-_LONGEST:])
    return next((role for role, pattern in _STRING_ROLES if re.search(pattern, plain)), None)


@lru_cache(maxsize=4096)
def roles(text: str) -> tuple[str, ...]:
    plain = folded(text[-_LONGEST:])
    return tuple(dict.fromkeys(role for role, pattern in _ROLES if re.search(pattern, plain)))


@lru_cache(maxsize=4096)
def summaries(text: str) -> tuple[str, ...]:
    """What a label such as `Σ f(x)` or `Average fitness` stands for, the last named first."""
    plain = folded(text[-_LONGEST:])
    found = {kind: match.start() for kind, pattern in _SUMMARIES for match in re.finditer(pattern, plain)}
    return tuple(sorted(found, key=lambda kind: -found[kind]))


def is_another_list(text: str) -> bool:
    """Whether the words before a list, or over it, call it something else than a chromosome."""
    plain = folded(text[-_LONGEST:]).rstrip(" =:([{<")
    last = " ".join(word for word in key_words(plain)[-2:] if len(word) > 2)
    is_a_draw = re.search(r"(?<![^\W\d])([aurzURZ] ?[=:]\s*[(\[{<]?|(in|on|sur) [(\[{])$|^[aurzURZ]$", text[-8:])
    if _LEADS_TO_A_RESULT.search(plain):
        return False
    if _OF_ANOTHER_LIST.search(plain) or is_a_draw:
        return True
    is_of_draws = _OF_OTHER_LISTS & {*roles(last)} or mentions(POSITION, last)
    return bool(is_of_draws) and not string_role(last) and bool(re.search(r"[^\W\d]\)?$", plain))


def heads_chromosomes(heading: str) -> bool:
    is_of_a_number = {*roles(heading)} - {"member", "flips", "verdict", "replaced-member", "contestants", "generation"}
    return bool(string_role(heading)) and not is_of_a_number and not mentions(r"^member|^selected$|^mate$", heading)


def heads_draws(heading: str) -> bool:
    return bool(_OF_DRAWS.fullmatch(folded(heading)))


def is_of_a_table(word: str) -> bool:
    """Whether a word that an alphabet could spell is one that tables and working use."""
    return bool(_OF_A_TABLE.fullmatch(word))


def is_a_mix(text: str) -> bool:
    return bool(_MIX.search(folded(text[-40:]))) and "crossover-draw" not in roles(text) and folded(text) != "draw"


def is_a_detail(text: str) -> bool:
    return bool(_DETAIL.search(folded(text[-40:])))


def is_generation(heading: str) -> bool:
    return roles(heading)[:1] == ("generation",) or folded(heading).rstrip(".") == "gen"


def is_quantity(text: str) -> bool:
    return bool(roles(text) or string_role(text)) and not summaries(text)


@lru_cache(maxsize=4096)
def key_words(caption: str) -> tuple[str, ...]:
    """Those of its last clause that carry a meaning. Of `f(x_2)` and `P[1]`, that is the letter."""
    plain = re.sub(r"(?<=\w)[(\[][^()\[\]]*[)\]]|_\{?(?:i\b|\d+)|\d+", "", folded(caption[-_LONGEST:]))
    clause = re.split(r"[,;→]|\. |->", plain)[-1]
    return tuple(re.findall(r"[^\W\d_]+|[%∑]", _FILLERS.sub(" ", clause)))


def is_about_fitness(caption: str) -> bool:
    """True for `Max` and `Total fitness`, but not for `Total bits` or `Best possible fitness`."""
    opening, article, rest = caption.rpartition(" the ")
    words = key_words(rest if article and summaries(rest) and not summaries(opening) else caption)
    is_known = [bool(summaries(word) or _OF_A_POPULATION.search(word)) for word in words]
    return (
        bool(words) and all(is_known) and not {"ideal", "other", "generation"} & {*roles(caption)} and words[-1] != "x"
    )


def unit_number(heading: str) -> int | None:
    """1 for `P1 (MW)`."""
    found = re.match(r"(?:p|u|g|out)[a-z_ ]{0,6}([0-9]{1,4})\b", folded(heading))
    return int(found[1]) if found and roles(heading)[:1] not in (("member",), ("generation",)) else None


def mentions(pattern: str, text: str) -> bool:
    return bool(re.search(pattern, folded(text)))


def ends_in_a_name(text: str) -> bool:
    """Whether a number after these words says which one is meant, as the 2 of `child 2` does."""
    return bool(
        re.search(rf"(?:{NAMED})[^\W\d]{{0,8}}\.?\s?(?:no\.? ?|#|ke-)?$", folded(text[-30:]) + " " * text.endswith(" "))
    )


def ordinals(text: str, last: int) -> Iterator[tuple[int, int, int]]:
    """The start, end and value of each that is spelled out before a gene or a child, as in `the third bit`."""
    for found in _BEFORE_A_GENE_OR_CHILD.finditer(text):
        word = folded(found[1])
        value = next((at for at, pattern in enumerate(_ORDINALS, 1) if re.fullmatch(pattern, word)), None)
        if value or (re.fullmatch(_LAST, word) and not mentions(_CHILD, found[2])):
            yield found.start(1), found.end(1), value or last


def denies(text: str) -> bool:
    return bool(_NEGATION.search(folded(text)))


def says_nothing_happens(cell: str) -> bool:
    return bool(_NOTHING.fullmatch(folded(cell))) or denies(cell)


def yes_or_no(cell: str) -> str | None:
    word = folded(cell)
    return "no" if _NO.match(word) else "yes" if _YES.match(word) else None


def counts_from_zero(text: str) -> bool:
    pattern = r"(0|zero|null)[- ]?(based|index|basiert)"
    pattern += r"|(from|at|desde|ab|de|dari|od|от|с) (0|zero|cero|null)\b(?![.,]\d| *(to|a|-))"
    return mentions(r"count|index|indic|posi|number|numer|zahl", text) and mentions(pattern, text)
