//! Text for pdflatex, with its default fonts and no package.

use std::borrow::Cow;

/// `text` holds only characters that [`can_set`].
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match command(c) {
            Some(command) => escaped += &command,
            None => escaped.push(c),
        }
    }
    // Each dollar that is left opens or closes a formula, and neighbours can share one.
    escaped.replace("$$", "")
}

pub(super) fn can_set(c: char) -> bool {
    const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
        ĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž¡¿";
    matches!(c, ' '..='~') || ACCENTED.contains(c) || command(c).is_some()
}

fn command(c: char) -> Option<Cow<'static, str>> {
    let text = match c {
        '#' | '%' | '&' | '_' => return Some(format!("\\{c}").into()),
        // Braces keep these from joining into dashes and quotes, or from opening an argument.
        '-' | '\'' | '[' | ']' => return Some(format!("{{{c}}}").into()),
        '$' => "\\symbol{36}",
        '"' | '`' | '^' | '~' => {
            return Some(format!("\\texttt{{\\symbol{{{}}}}}", u32::from(c)).into());
        }
        '␣' => "\\texttt{\\symbol{32}}",
        _ => return formula(c).map(|formula| format!("${{{formula}}}$").into()),
    };
    Some(text.into())
}

fn formula(c: char) -> Option<String> {
    const FORMULAS: &str = r"<< >> || \\backslash {\{ }\} α\alpha β\beta γ\gamma δ\delta
        ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo
        π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega ΑA ΒB
        Γ\Gamma Δ\Delta ΕE ΖZ ΗH Θ\Theta ΙI ΚK Λ\Lambda ΜM ΝN Ξ\Xi ΟO Π\Pi ΡP Σ\Sigma ΤT Υ\Upsilon
        Φ\Phi ΧX Ψ\Psi Ω\Omega →\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow
        ⇔\Leftrightarrow ↑\uparrow ↓\downarrow ×\times ÷\div ±\pm −- ·\cdot ⋅\cdot ∗\ast ∘\circ
        •\bullet ¬\neg ∧\wedge ∨\vee ∪\cup ∩\cap ∅\emptyset ∈\in ⊂\subset ⊆\subseteq ∀\forall
        ∃\exists ≤\leq ≥\geq ≠\neq ≡\equiv ≈\approx ⊥\bot ⊤\top ⊢\vdash ⊣\dashv ⊕\oplus ⊗\otimes
        ⊔\sqcup ∞\infty ⟨\langle ⟩\rangle …\ldots ′{}' ″{}'' †\dagger ♯\sharp ▷\triangleright
        ◁\triangleleft △\triangle ∇\nabla";
    const PLAIN: &str = "0123456789+-=()aeoxhklmnpstijruv";
    const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ";
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵉᵒˣʰᵏˡᵐⁿᵖˢᵗⁱʲʳᵘᵛ";
    if c.is_ascii_alphanumeric() || c == ' ' {
        return None;
    }
    let script = |scripts: &str, mark: char| {
        let (_, plain) = scripts.chars().zip(PLAIN.chars()).find(|&(script, _)| script == c)?;
        Some(format!("{mark}{plain}"))
    };
    let listed = FORMULAS.split_whitespace().find_map(|entry| entry.strip_prefix(c));
    listed.map(str::to_owned).or_else(|| script(LOWERED, '_')).or_else(|| script(RAISED, '^'))
}
