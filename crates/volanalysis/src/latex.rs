//! Tables as LaTeX, for a paper.

use crate::Table;

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉";
/// The signs that pdfLaTeX knows only in a formula.
#[rustfmt::skip]
const SYMBOLS: [(char, &str); 31] = [
    ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"),
    ('θ', r"\theta"), ('κ', r"\kappa"), ('λ', r"\lambda"), ('μ', r"\mu"), ('ν', r"\nu"),
    ('ξ', r"\xi"), ('π', r"\pi"), ('ρ', r"\rho"), ('σ', r"\sigma"), ('τ', r"\tau"),
    ('χ', r"\chi"), ('ω', r"\omega"), ('Δ', r"\Delta"), ('Λ', r"\Lambda"), ('Σ', r"\Sigma"),
    ('±', r"\pm"), ('−', "-"), ('×', r"\times"), ('√', r"\surd"), ('≈', r"\approx"),
    ('≤', r"\le"), ('≥', r"\ge"), ('∞', r"\infty"), ('<', "<"), ('>', ">"), ('|', "|"),
];

/// `text` as LaTeX that prints it, and does nothing else.
fn escaped(text: &str) -> String {
    let place = |letters: &str, c: char| letters.chars().position(|letter| letter == c);
    let one = |c: char| {
        if let Some((_, symbol)) = SYMBOLS.iter().find(|(known, _)| *known == c) {
            return format!("${symbol}$");
        }
        match (c, place(RAISED, c), place(LOWERED, c)) {
            ('⁻', ..) => "$^{-}$".to_owned(),
            (_, Some(digit), _) => format!("$^{{{digit}}}$"),
            (_, _, Some(digit)) => format!("$_{{{digit}}}$"),
            ('&' | '%' | '$' | '#' | '_' | '{' | '}', ..) => format!("\\{c}"),
            ('\\', ..) => r"\textbackslash{}".to_owned(),
            ('~', ..) => r"\textasciitilde{}".to_owned(),
            ('^', ..) => r"\textasciicircum{}".to_owned(),
            // After the end of a row, these would be read as its options.
            ('[' | '*', ..) => format!("{{{c}}}"),
            ('–', ..) => "--".to_owned(),
            _ if c.is_control() => " ".to_owned(),
            _ => c.to_string(),
        }
    };
    text.split("σ̄")
        .map(|part| part.chars().map(one).collect())
        .collect::<Vec<String>>()
        .join(r"$\bar\sigma$")
}

impl Table {
    /// The table as people see it, as a LaTeX `tabular` with the rules of the package booktabs. The
    /// title is a comment above it, since a paper sets its own caption.
    pub fn to_latex(&self) -> String {
        let row = |cells: Vec<String>| {
            cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        let sides: String = (0..self.columns().len())
            .map(|index| if self.is_numeric(index) { 'r' } else { 'l' })
            .collect();
        let body: String = self
            .rows()
            .iter()
            .map(|cells| row(cells.iter().map(ToString::to_string).collect()))
            .collect();
        format!(
            "% {}\n\\begin{{tabular}}{{{sides}}}\n\\toprule\n{}\\midrule\n{body}\\bottomrule\n\\end{{tabular}}\n",
            escaped(self.title()),
            row(self.headings()),
        )
    }
}

#[cfg(test)]
mod tests {
    use volnum::Estimate;

    use super::*;
    use crate::Cell;

    #[test]
    fn numbers_become_formulas_and_users_text_stays_text() {
        let table = Table::new("Two\nlines", ["symbol", "fast_ν"]).with_rows([
            [r"[S&P_5\input{x}".into(), Cell::percent(Estimate::new(-0.2034, 0.011))],
            ["σ̄".into(), 1.5e-7.into()],
        ]);
        let expected = r"% Two lines
\begin{tabular}{lr}
\toprule
symbol & fast $\nu$ \\
\midrule
{[}S\&P\_5\textbackslash{}input\{x\} & $-$20.3 $\pm$ 1.1\% \\
$\bar\sigma$ & 1.5$\times$10$^{-}$$^{7}$ \\
\bottomrule
\end{tabular}
";
        assert_eq!(table.to_latex(), expected);
    }
}
