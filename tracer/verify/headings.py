"""What headings and summary labels suggest. They are hints: the values have the last word."""

import re
from functools import lru_cache

from tracer.verify.cells import folded

_CHILD = r"child|offspring|hij[oa]|filho|enfant|\bkind|nachkomm|anak|descend|потом|figli|子"
_PARENT = r"parent|pool|padre|\bpais?\b|eltern|induk|родител|genitor|父"
_FITNESS = r"fit|\bf\b|eval|objective|obj\b|aptitud|aptidao|adapt|score|eignung|приспособ|适应|uygunluk|ziel"
_RANDOM = r"random|rand\b|rnd|\bdraw|^r ?\w?$|^u$|aleat|zufall|acak|случайн|随机"

# For a column of bit strings. The first match counts.
_BIT_ROLES = (
    ("flip-mask", r"flip|mutation (mask|chromosome|vector)"),
    ("mask", r"mask|masc|masq|маск"),
    ("survivor", r"surviv|goes on|winner|better|i ?\+ ?1|\bkept|sobreviv"),
    ("child", r"(before|pre|antes|avant|vor)\b.*muta"),
    ("parent", r"(before|pre|antes|avant|vor)\b.*(cross|cruc|croi|kreuz)"),
    ("mutated", r"muta|мута|变异"),
    ("elite", r"elit"),
    ("child", rf"{_CHILD}|after.*(cross|x.?over)"),
    ("parent", rf"{_PARENT}|select|selecc|selec|chosen|picked|\bmate\b|gewahlt|terpilih"),
    ("chromosome", r"chromos|cromos|kromos|хромос|染色|popula|pobla|string|binar|bits|genot|individ|genome"),
)
# For any other column. Every match counts, the likeliest first.
_ROLES = (
    ("discards", r"discard(ed|s) before|(number|no|count|#).*discard|^discard(s|ed)$"),
    ("verdict", r"verdict|accept|decision|status|outcome|\bkeep|\bkept|reject|goes on|surviv|winner|^result"),
    ("bar", r"^bar$|threshold|last accepted"),
    ("contestants", r"contestant|competitor|tournament|rival|candidates"),
    ("eq2", r"\beq\w*\W*2|^j\b"),
    ("j", r"^j\b|^index j"),
    ("sorted-fitness", r"^f ?\(i\)$|sorted"),
    ("pointer", r"pointer"),
    ("crossover-draw", rf"^draw$|(cross|\bpc\b).*({_RANDOM})|({_RANDOM}).*(cross|\bpc\b)"),
    ("flips", r"flip|muta|мута|^pos|^bits?$"),
    ("site", r"site|\bcut|cross\w*.?(point|pos)|^point|punto|ponto|corte|coupure|schnitt|titik|точка|locus|^k$|^pos"),
    ("mate", r"\bmate\b|partner|pareja|paired with"),
    ("spin", rf"spin|{_RANDOM}"),
    ("count", r"actual|copies|^count|times|real count|observed|copias"),
    ("expected", r"expect|^e ?\w?$|esperad|attendu|erwart|ожида|f\w*\s*/\s*(avg|mean|f.?(avg|bar))"),
    ("cumulative", r"cum|kum|^q ?\w?$|накоп|累|running|interval|range|slot|cdf"),
    ("share", r"prob|share|p.?sel|^p ?[is_]?\w?$|%|percent|wahrsch|вероят|概率|relative|/\s*(σ|∑|sum|total)|ratio"),
    ("weight", r"weight|\brank|scaled"),
    ("member", r"select|selecc|chosen|picked|^member$|^parent|winner|gewahlt|terpilih|pool"),
    ("raw-output", r"\braw\b|unclamped|unconstrained|before limit"),
    ("optimum", r"optim|exact"),
    ("limit", r"^limit|bind"),
    ("incremental", r"increment|marginal|^ic\b|d[cf]\w*\s*/\s*dp"),
    ("error", r"error|^er\b|mismatch|δp|imbalance"),
    ("total", r"total (out|gen|pow|mw)|^total$|^(σ|∑|sum) ?(of )?p"),
    ("cost", r"cost|fuel|kosten|^[fc] ?\w? ?\(p"),
    ("output", r"output|power|generation|^p ?g?i?\b|^mw$|potencia|leistung|dispatch"),
    ("ones", r"\bones\b|\b1s\b"),
    ("fitness", _FITNESS),
    ("integer", r"integer|decimal|dezimal|decod|\bint\b|\bdec\b|entero|entier|desimal|base.?10|^x ?['′]"),
    ("value", r"value|valor|valeur|\bwert|nilai|\breal|pheno|angle|decod|decimal|lambda|λ|^x\b|знач"),
    ("label", r"^(s\W*|sl\W*|sr\W*)?(no|nr|n|id|#|i)\W*$|\bno\b|number|name|label|^pick$|^pair|^unit|^row|^gen\w*$"),
    ("label", r"^from the top$"),
)
_SUMMARIES = (
    ("lambda", r"(lambda|λ)(\W*$|\W*[(=]|\W+(value|opt))|(system )?incremental"),
    ("error", r"error|er\b|mismatch"),
    ("demand", r"demand|load|pd\b"),
    ("cost", r"((total|fuel|minimum) )*cost"),
    ("average", r"av(g|erage)|mean|media|moyenne|mittel|durchschn|promedio|rata|средн|平均|f.?(avg|bar|mean)"),
    ("max", r"max|highest|макс|最大|f.?max"),
    ("min", r"min(im\w+)?\b|lowest|мин|最小|f.?min"),
    ("best", r"best|mejor|meilleur|melhor"),
    ("sum", r"(fit)?sum|total|σ|∑|som+[ea]|gesamt|jumlah|сумма|итого|合计|总|toplam"),
    ("fitness", r"fitness$"),
)


@lru_cache(maxsize=1024)
def bit_hint(heading: str) -> str | None:
    text = folded(heading)[:200]
    return next((role for role, pattern in _BIT_ROLES if re.search(pattern, text)), None)


@lru_cache(maxsize=1024)
def hints(heading: str) -> tuple[str, ...]:
    text = folded(heading)[:200]
    return tuple(role for role, pattern in _ROLES if re.search(pattern, text))


def is_about_fitness(label: str) -> bool:
    """True for `Max` and `Total fitness`, but not for `Best x` or `Max generations`."""
    rest = re.sub(r"^\W*(the |population )?([σ∑]|\w+)", "", folded(label))
    return bool(re.search(_FITNESS, rest)) or not re.sub(r"value|of|the|population|\W", "", rest)


@lru_cache(maxsize=1024)
def summary_kind(label: str) -> str | None:
    """What a label such as `Σ f(x) =` or `Average fitness` stands for."""
    text = re.sub(r"^(the|population|overall)\s+", "", folded(label).strip("*:=#-• "))
    if len(text.split()) > 5 or re.search(r"\d[.,]\d", text):
        return None
    return next((kind for kind, pattern in _SUMMARIES if re.match(pattern, text)), None)
