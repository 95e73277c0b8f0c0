//! What a column's heading means, in many languages.

use std::collections::HashMap;
use std::sync::LazyLock;

/// The part that a column plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Date,
    Time,
    Open,
    High,
    Low,
    Close,
    Settlement,
    Last,
    Price,
    AdjustedClose,
    Bid,
    Ask,
    Symbol,
    Returns,
    Variance,
    /// Known, and never a price to analyse: a volume, a change, yesterday's close.
    Other,
}

/// Headings in lower case, without accents, spaces or punctuation.
const VOCABULARY: [(Role, &str); 16] = [
    (
        Role::Date,
        "date datetime timestamp dt ts day dates tradedate tradingday tradingdate quotedate caldt dlycaldt \
        datadate unix epoch opentime starttime windowstart localtime gmttime utc tsevent datum data fecha dato tarih \
        paivamaara tanggal ngay дата ημερομηνια 日期 交易日期 交易日 日付 日付け 年月日 日時 날짜 일자",
    ),
    (
        Role::Time,
        "time t timem zeit uhrzeit heure hora ora czas godzina tijd tid saat время 时间 時間 時刻 시간",
    ),
    (
        Role::Open,
        "open o opening first openprc dlyopen eroffnung eroffn eroeffnung eroffnungskurs erster ouverture ouv \
        premier apertura abertura otwarcie oppning oppningskurs apning abning avaus acilis pembukaan открытие откр \
        开盘 开盘价 開盤 開盤價 始値 시가",
    ),
    (
        Role::High,
        "high h hi highest max maximum askhi dlyhigh hoch hochst hochstkurs tageshoch haut plushaut maximo maxima \
        massimo najwyzszy maks maksimum hoog hoogste hogst hogsta hoy hoj ylin yuksek tertinggi максимум макс \
        最高 最高价 最高價 高 高値 고가",
    ),
    (
        Role::Low,
        "low l lo lowest min minimum bidlo dlylow tief tiefst tiefstkurs tagestief bas plusbas minimo minima \
        najnizszy laag laagste lagst lagsta lav alin dusuk terendah минимум мин 最低 最低价 最低價 低 安値 저가",
    ),
    (
        Role::Close,
        "close c closing closelast varianceindex dlyclose schluss schlusskurs cloture fermeture cierre fechamento fecho chiusura \
        zamkniecie zamkniecia slot slotkoers stangning stangningskurs slutkurs sluttkurs lukkekurs paatos kapanis penutupan \
        закрытие закр 收盘 收盘价 收盤 收盤價 收市 終値 종가",
    ),
    (Role::Settlement, "settle settlement 结算价"),
    (
        Role::Last,
        "last ltp zuletzt letzter dernier ultimo ultima ostatnio laatste senaste siste sidste viimeisin simdi \
        terakhir последняя 最新价 현재가",
    ),
    (
        Role::Price,
        "price prc dlyprc px p mid midpoint value nav rate kurs preis cours prix precio preco prezzo cena koers \
        pris fiyat цена 价格 成交价 価格 가격",
    ),
    (
        Role::AdjustedClose,
        "adjclose adjustedclose adjustmentclose closeadj closeadjusted adjusted adjcloseprice adjustedcloseprice \
        adjustedclosingprice adjprice adjustedprice cierreajustado fechamentoajustado clotureajustee chiusuraaggiustata \
        調整後終値 终值调整 复权收盘价 수정종가",
    ),
    (Role::Bid, "bid bidprice geld"),
    (Role::Ask, "ask askprice offer brief"),
    (
        Role::Symbol,
        "symbol ticker tic sym code tscode permno instrument isin ric secid pair stock asset security name company \
        symbole simbolo тикер 股票代码 代码 证券代码 銘柄コード 종목코드",
    ),
    (Role::Returns, "return returns ret retx logreturn logreturns logret rendite rendement"),
    (Role::Variance, "variance realizedvariance realisedvariance rv rv1 rv5 rv10 rv15 rv30 rk"),
    (
        Role::Other,
        "volume vol v tickvol qty quantity size shares amount turnover trades count transactions interest openint \
        oi change chg pct percent var spread dividend dividends splits prev previous pre prior yesterday vortag veille \
        anterior precedente 52w 52 week wk ma sma ema id expiry expiration maturity volumen umsatz stuecke wolumen \
        объем 成交量 成交额 前收盘 昨收 出来高 거래량",
    ),
];

/// Words that add nothing to the role beside them.
const FILLERS: [&str; 9] =
    ["price", "prices", "px", "value", "index", "kurs", "cours", "de", "цена"];

static ROLES: LazyLock<HashMap<&str, Role>> = LazyLock::new(|| {
    VOCABULARY
        .iter()
        .flat_map(|&(role, words)| words.split_whitespace().map(move |word| (word, role)))
        .collect()
});

/// A heading's role, and the words beside it: `XMPL.Close` is a close, qualified by `xmpl`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Meaning {
    pub(crate) role: Role,
    pub(crate) qualifier: String,
}

pub(crate) fn meaning(heading: &str) -> Option<Meaning> {
    let words = words(heading.get(..200).unwrap_or(heading));
    if heading.contains('%')
        && !words.iter().any(|word| ROLES.get(word.as_str()) == Some(&Role::Returns))
    {
        return Some(Meaning { role: Role::Other, qualifier: String::new() });
    }
    if let Some(&role) = ROLES.get(words.concat().as_str()) {
        return Some(Meaning { role, qualifier: String::new() });
    }
    // Single letters and words with a second sense count only when they are the whole heading.
    let role_of = |word: &str| {
        ROLES.get(word).copied().filter(|_| word.len() > 1 && !matches!(word, "day" | "data"))
    };
    let roles: Vec<Role> = words.iter().filter_map(|word| role_of(word)).collect();
    let adjusted = |word: &str| matches!(word, "adj" | "adjusted" | "adjustment");
    let precedence = [
        Role::Other,
        Role::Returns,
        Role::Variance,
        Role::Date,
        Role::Time,
        Role::Open,
        Role::High,
        Role::Low,
    ];
    let prices = [
        Role::Close,
        Role::Settlement,
        Role::Last,
        Role::AdjustedClose,
        Role::Bid,
        Role::Ask,
        Role::Price,
    ];
    let found = precedence.into_iter().chain(prices).find(|role| roles.contains(role))?;
    let role = match found {
        Role::Close | Role::Price if words.iter().any(|word| adjusted(word)) => Role::AdjustedClose,
        Role::Open | Role::High | Role::Low if words.iter().any(|word| adjusted(word)) => {
            Role::Other
        }
        role => role,
    };
    let beside =
        |word: &&str| role_of(word) != Some(found) && !adjusted(word) && !FILLERS.contains(word);
    Some(Meaning { role, qualifier: words.iter().map(String::as_str).filter(beside).collect() })
}

/// Whether a heading says that its numbers are in per cent.
pub(crate) fn states_percent(heading: &str) -> bool {
    heading.contains('%')
        || simplified(heading).contains("percent")
        || words(heading).iter().any(|word| word == "pct")
}

/// A heading in lower case, without accents, spaces or punctuation.
pub(crate) fn simplified(heading: &str) -> String {
    words(heading).concat()
}

/// Splits at punctuation, and where a capital follows a small letter.
fn words(heading: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut after_small = false;
    for character in heading.chars().filter(|c| !('\u{300}'..='\u{36f}').contains(c)) {
        if !character.is_alphanumeric() || (after_small && character.is_uppercase()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| character.is_alphanumeric()) {
            word.extend(character.to_lowercase().take(1).map(without_accent));
        }
        after_small = character.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

pub(crate) fn without_accent(letter: char) -> char {
    const ACCENTED: [(char, &str); 14] = [
        ('a', "àáâãäåąă"),
        ('c', "çćč"),
        ('e', "èéêëęě"),
        ('g', "ğ"),
        ('i', "ìíîïı"),
        ('l', "ł"),
        ('n', "ñńň"),
        ('o', "òóôõöøő"),
        ('r', "ř"),
        ('s', "śşšșß"),
        ('u', "ùúûüůű"),
        ('z', "źżž"),
        ('е', "ё"),
        ('ι', "ί"),
    ];
    if letter.is_ascii() {
        return letter;
    }
    ACCENTED
        .iter()
        .find(|(_, accented)| accented.contains(letter))
        .map_or(letter, |(plain, _)| *plain)
}
