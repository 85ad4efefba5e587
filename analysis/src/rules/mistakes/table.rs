//! The known mistakes. Each is a rule or an operation as a student misremembers it.

use super::rewrites;
use super::{About, Misremembered, Mistake, MistakeEntry};

const OF_SUBTYPING: &[About] = &[About::Order, About::Bound, About::Typing];
const OF_JOINS: &[About] = &[About::Bound, About::Typing];

impl Mistake {
    pub(crate) fn entry(self) -> MistakeEntry {
        let entry = |belief, truth, rule, about, misremembered| MistakeEntry {
            belief,
            truth,
            rule,
            about,
            misremembered,
        };
        match self {
            Mistake::ParametersGoTheSameWay => entry(
                "parameters went the same way as results",
                "Arrow turns them round: a function that takes more can stand in for one that takes less",
                "Arrow",
                OF_SUBTYPING,
                &[Misremembered::Rule("Arrow", "τᵢ′ <: τᵢ", "τᵢ <: τᵢ′")],
            ),
            Mistake::WidthGoesTheOtherWay => entry(
                "the record with fewer fields were the subtype",
                "by Width, the record with more fields is the subtype: it has all that the other one promises",
                "Width",
                OF_SUBTYPING,
                &[Misremembered::Operation],
            ),
            Mistake::FieldsMustBeTheSame => entry(
                "a field had to have the same type on both sides",
                "by Depth, it is enough that each field has a subtype of the other one's",
                "Depth",
                OF_SUBTYPING,
                &[Misremembered::Operation],
            ),
            Mistake::OrderOfFieldsMatters => entry(
                "the order of the fields mattered",
                "by Perm, the fields may stand in any order",
                "Perm",
                OF_SUBTYPING,
                &[Misremembered::Operation],
            ),
            Mistake::TopAndBotAreSwapped => entry(
                "`⊤` and `⊥` changed places",
                "every type is a subtype of `⊤`, and `⊥` is a subtype of every type",
                "Top",
                &[About::Order, About::Bound],
                &[Misremembered::Types(rewrites::with_top_and_bot_swapped)],
            ),
            Mistake::ArrowGroupsToTheLeft => entry(
                "`→` grouped to the left",
                "`A → B → C` is `A → (B → C)`: a function that gives a function",
                "Arrow",
                &[About::Order, About::Bound],
                &[Misremembered::Types(rewrites::grouped_to_the_left)],
            ),
            Mistake::JoinHasFieldsOfBoth => entry(
                "a join had the fields of both records",
                "a join is a supertype of both, so it has only the shared fields; it is the meet that has them all",
                "Width",
                OF_JOINS,
                &[Misremembered::Operation],
            ),
            Mistake::ParametersAreJoinedToo => entry(
                "parameters were joined or met just as results are",
                "Arrow turns them round: a join of functions takes the meet of their parameters, and a meet takes the join",
                "Arrow",
                OF_JOINS,
                &[Misremembered::Operation],
            ),
            Mistake::UnlikeTypesHaveNoJoin => entry(
                "unlike types had no join and no meet",
                "any two types have both: at worst their join is `⊤`, and their meet is `⊥`",
                "Top",
                OF_JOINS,
                &[
                    Misremembered::Rule("τ-If", "e₂ : τ₁ ∨ τ₂", "e₂ : τ₁"),
                    Misremembered::Rule("τ-If", "Γ ⊢ e₂ : τ₂", "Γ ⊢ e₂ : τ₁"),
                ],
            ),
            Mistake::NoOccursCheck => entry(
                "a variable could stand for a type that holds it",
                "the occurs check refuses that, because such a type would never end",
                "unify",
                &[About::Unification],
                &[Misremembered::Operation],
            ),
            Mistake::SolvedVariablesAreNotFollowed => entry(
                "a variable that is solved already could be solved again",
                "`unify` first puts its solution in the place of each solved variable",
                "unify",
                &[About::Unification],
                &[Misremembered::Operation],
            ),
            Mistake::ParameterIsGeneralised => entry(
                "a parameter could be used at two types",
                "τ-Fun gives a parameter one type; only `val` generalises",
                "τ-Fun",
                &[About::InferredType],
                &[Misremembered::Program(rewrites::call_as_val)],
            ),
            Mistake::ValIsNotGeneralised => entry(
                "a `val` had only one type",
                "τ-Val generalises, so each use of the name may take another instance",
                "τ-Val",
                &[About::InferredType],
                &[Misremembered::Program(rewrites::val_as_call)],
            ),
            Mistake::OnlyTheTakenBranchIsTyped => entry(
                "only the branch that is taken needed a type",
                "τ-If looks at both branches, because typing does not run the program",
                "τ-If",
                &[About::Typing, About::InferredType],
                &[Misremembered::Program(rewrites::with_taken_branches)],
            ),
            Mistake::DefIsNotInItsBody => entry(
                "a `def` were not in scope in its own body",
                "τ-Rec puts the function into the context of its body, so it can call itself",
                "τ-Rec",
                &[About::Typing, About::InferredType],
                &[
                    Misremembered::Rule("τ-Rec", "Γ[f: (τ₁, …, τₙ) → τ][x₁", "Γ[x₁"),
                    Misremembered::Program(rewrites::def_as_val),
                ],
            ),
            Mistake::InnerNameDoesNotHide => entry(
                "the outer of two equal names counted",
                "an inner name hides an outer one",
                "τ-Id",
                &[About::Typing, About::Run],
                &[Misremembered::Operation],
            ),
            Mistake::EnumMayBeDeclaredAgain => entry(
                "an enum could be declared again",
                "τ-TypeDef asks for a name that is not in the context yet",
                "τ-TypeDef",
                &[About::Typing],
                &[Misremembered::Rule("τ-TypeDef", "t ∉ Domain(Γ)", "")],
            ),
            Mistake::EnumMayLeaveItsScope => entry(
                "an enum could leave its scope",
                "τ-TypeDef asks that the type of the result is well formed outside the enum",
                "τ-TypeDef",
                &[About::Typing],
                &[Misremembered::Rule("τ-TypeDef", "    Γ ⊢ τ\n", "\n")],
            ),
            Mistake::SubstitutionCaptures => entry(
                "a `∀` could capture the type that is put in",
                "substitution first renames a bound variable that would capture it",
                "τ-TypeApp",
                &[About::Typing],
                &[Misremembered::Operation],
            ),
            Mistake::ScopeIsDynamic => entry(
                "a function saw the names of the place where it is called",
                "App runs the body in the environment of the closure, which is that of the place where the function was made",
                "App",
                &[About::Run],
                &[Misremembered::Rule("App", "σ′[x₁ ↦", "σ[x₁ ↦")],
            ),
            Mistake::UntypedProgramCannotRun => entry(
                "a program without a type could not run",
                "the evaluation rules ask for no types, so such a program may still give a value",
                "App",
                &[About::Run],
                &[],
            ),
            Mistake::TypedProgramMustGiveValue => entry(
                "a program with a type had to end in a value",
                "a type only says that the run is not stuck: it may still be endless, or divide by zero",
                "τ-Rec",
                &[About::Typing, About::InferredType],
                &[],
            ),
        }
    }
}
