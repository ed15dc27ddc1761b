#pragma once

#include <string>
#include <utility>

#include <tao/pegtl.hpp>

#include "platform/workload/datalog/syntax/lookahead.h"

/// The PEGTL grammar of the Soufflé syntax that joinsim reads. It also recognises the features that
/// joinsim cannot run, so that the error can name them.
namespace joinsim::grammar {

using namespace tao::pegtl;

/// A string literal as a template argument.
template <std::size_t Size>
struct Words {
  char text[Size]{};
  constexpr Words(const char (&literal)[Size]) {
    for (std::size_t index = 0; index < Size; ++index) text[index] = literal[index];
  }
};

/// Thrown at the byte where parsing cannot go on.
struct Failure {
  const char* at;
  std::string cause;
  bool unexpected;  ///< whether to say what was found instead
};

template <Words Cause, bool Unexpected>
struct Fail {
  using rule_t = Fail;
  using subs_t = empty_list;

  template <class Input>
  static bool match(Input& input) {
    throw Failure{input.current(), Cause.text, Unexpected};
  }
};

template <class Rule, Words What>
using Expect = sor<Rule, Fail<What, true>>;
/// Stops with `Cause` where `Rule` would match, and does not match anywhere else.
template <class Rule, Words Cause>
using Refuse = seq<at<Rule>, Fail<Cause, false>>;

// Tokens. Each takes the blanks and comments after it.

struct CommentStart : string<'/', '*'> {};
struct Comment : sor<seq<two<'/'>, until<eolf>>, seq<CommentStart, until<string<'*', '/'>>>,
                     Refuse<CommentStart, "this comment is never closed">> {};
struct Gap : star<sor<space, Comment>> {};
template <class Rule>
using Token = seq<Rule, Gap>;
template <char... Characters>
using Mark = Token<string<Characters...>>;

struct NameFirst : sor<identifier_first, one<'?'>> {};
struct NameRest : sor<identifier_other, one<'?'>> {};
struct Name : seq<NameFirst, star<NameRest>> {};
struct Wildcard : seq<one<'_'>, not_at<NameRest>> {};
struct DottedName : list<Name, one<'.'>> {};
struct Decimals : seq<one<'.'>, plus<digit>> {};
struct Address : seq<rep_min_max<1, 3, digit>, rep<3, one<'.'>, rep_min_max<1, 3, digit>>> {};
struct Number : sor<seq<plus<digit>, Decimals>,
                    seq<sor<seq<string<'0', 'x'>, plus<xdigit>>,
                            seq<string<'0', 'b'>, plus<one<'0', '1'>>>, plus<digit>>,
                        opt<one<'u'>>>> {};
struct String : seq<one<'"'>, star<sor<seq<one<'\\'>, not_one<'\n'>>, not_one<'"', '\n'>>>,
                    Expect<one<'"'>, "the closing quote of the string">> {};

template <Words Word, class Indices = std::make_index_sequence<sizeof Word.text - 1>>
struct Spelling;
template <Words Word, std::size_t... Index>
struct Spelling<Word, std::index_sequence<Index...>> {
  using Rule = string<Word.text[Index]...>;
};
template <Words... Word>
using AnyOf = sor<typename Spelling<Word>::Rule...>;
template <Words... Word>
using AnyWord = sor<seq<typename Spelling<Word>::Rule, not_at<NameRest>>...>;
template <Words... Word>
using Keyword = Token<AnyWord<Word...>>;

// The parser counts these, to bound its recursion.
struct Enter : success {};
struct Leave : success {};
template <char Character>
using Opening = seq<Mark<Character>, Enter>;
template <char Character>
using Closing = seq<Mark<Character>, Leave>;
using Open = Opening<'('>;
using Close = Closing<')'>;

template <class Item, Words What>
using CommaList = seq<Expect<Item, What>, star<Mark<','>, Expect<Item, What>>>;
template <class Item, Words What>
using Bracketed = seq<Open, sor<Close, seq<CommaList<Item, What>, Expect<Close, "',' or ')'">>>>;
template <class Item, Words What>
using SquareBracketed =
    seq<Opening<'['>,
        sor<Closing<']'>, seq<CommaList<Item, What>, Expect<Closing<']'>, "',' or ']'">>>>;

// Directives.

struct TypeName : Expect<Token<DottedName>, "a type"> {};
struct Annotation : Refuse<AnyOf<"@[", "@!">, "annotations are not supported"> {};
struct Attribute
    : seq<not_at<Annotation>, Token<Name>, Expect<Mark<':'>, "':' and a type">, TypeName> {};
struct Option : seq<Token<Name>, Expect<Mark<'='>, "'=' and a value">,
                    Expect<Token<sor<String, Name, Number>>, "a value">> {};
struct Relations : CommaList<Token<DottedName>, "the name of a relation"> {};

struct FileQualifier : AnyWord<"input", "output", "printsize"> {};
struct KeptQualifier : AnyWord<"inline", "eqrel"> {};
struct Qualifier
    : sor<Token<KeptQualifier>,
          Keyword<"no_inline", "magic", "no_magic", "brie", "btree", "btree_delete", "overridable">,
          seq<not_at<Token<Name>, one<'(', '.'>>, Token<FileQualifier>>,
          Refuse<AnyWord<"choice-domain">, "choice-domain is not supported">> {};
struct Decl
    : seq<Keyword<".decl">, Relations, not_at<Refuse<one<'='>, "debug_delta is not supported">>,
          Expect<Bracketed<Attribute, "an attribute, as in x: number">, "'('">, star<Qualifier>> {};

template <Words Word>
using FileDirective = seq<Keyword<Word>, Relations, opt<Bracketed<Option, "an option">>>;
struct Input : FileDirective<".input"> {};
struct Output : FileDirective<".output"> {};
struct PrintSize : FileDirective<".printsize"> {};

struct Subtype : seq<Mark<'<', ':'>, TypeName> {};
struct Union : seq<Mark<'='>, list<TypeName, Mark<'|'>>> {};
struct RecordType : seq<Mark<'='>, SquareBracketed<Attribute, "a field, as in x: number">> {};
struct BranchType : seq<TypeName, Expect<Mark<'{'>, "'{'">,
                        sor<Mark<'}'>, seq<CommaList<Attribute, "a field, as in x: number">,
                                           Expect<Mark<'}'>, "',' or '}'">>>> {};
// Spelt without Name, which would stay in the parse tree.
template <char Character>
using NameBefore = at<Token<list<seq<NameFirst, star<NameRest>>, one<'.'>>>, one<Character>>;
struct AlgebraicType : seq<Mark<'='>, NameBefore<'{'>, list<BranchType, Mark<'|'>>> {};
struct Type : seq<Keyword<".type", ".symbol_type">, TypeName,
                  opt<sor<Subtype, RecordType, AlgebraicType, Union>>> {};
struct NumberType : seq<Keyword<".number_type">, TypeName> {};

// Hints, which do not change the answer.
struct Pragma : seq<Keyword<".pragma">, Expect<Token<String>, "a string">, opt<Token<String>>> {};
struct Digits : Token<plus<digit>> {};
struct Plan : seq<Keyword<".plan">,
                  CommaList<seq<Digits, Mark<':'>, Bracketed<Digits, "the number of an atom">>,
                            "a plan, as in 0: (2, 1)">> {};

struct OtherDirective : seq<one<'.', '#'>, Name> {};  // the parser refuses it, with its name

// Clauses. A chain is operands and operators as they come; the parser applies precedence.

struct Prefix : sor<one<'-', '!'>, AnyWord<"bnot", "lnot">> {};
struct Arithmetic
    : sor<one<'+', '-', '*', '/', '%', '^'>,
          AnyWord<"band", "bor", "bxor", "bshl", "bshr", "bshru", "land", "lor", "lxor">> {};
struct Connective : AnyOf<"<=", ">=", "!=", "<", ">", "=", ",", ";"> {};

struct Argument;
struct Formula;
struct Call : seq<Token<DottedName>, Bracketed<Argument, "a variable or a value">> {};
struct Record : SquareBracketed<Argument, "a variable or a value"> {};
struct Branch
    : seq<one<'$'>, Token<DottedName>, opt<Bracketed<Argument, "a variable or a value">>> {};
struct Cast : seq<Keyword<"as">, Open, Expect<Argument, "a variable or a value">,
                  Expect<Mark<','>, "',' and a type">, TypeName, Expect<Close, "')'">> {};

/// Matches, and takes nothing, if a ':' follows the value that starts here. That tells the
/// aggregate `min (x) : p(x)` from the functor `min(x, y)` without parsing either twice.
struct ColonAhead {
  using rule_t = ColonAhead;
  using subs_t = empty_list;

  template <class Input>
  static bool match(Input& input) {
    return hasColonAhead({input.current(), input.size()});
  }
};

struct Reduction : AnyWord<"count", "sum", "mean", "min", "max"> {};
struct Aggregate : seq<Token<Reduction>, ColonAhead, Enter, opt<Argument>, Expect<Mark<':'>, "':'">,
                       Expect<sor<seq<Mark<'{'>, Formula, Expect<Mark<'}'>, "',' or '}'">>, Call>,
                              "an atom, or a body in braces">,
                       Leave> {};
struct Operand
    : sor<Aggregate, Record, Branch, Cast, Refuse<one<'$'>, "the counter $ is not supported">,
          Refuse<one<'@'>, "user-defined functors are not supported">, seq<NameBefore<'('>, Call>,
          Token<sor<Wildcard, Name, String, Address, seq<Number, not_at<NameRest>>>>,
          seq<Open, Formula, Expect<Close, "')'">>> {};
struct Signed : seq<star<Token<Prefix>>, Operand> {};
struct Argument : seq<Signed, star<Token<Arithmetic>, Expect<Signed, "a variable or a value">>> {};
struct Formula
    : seq<Expect<Signed, "an atom or a value">,
          star<Token<sor<Arithmetic, Connective>>, Expect<Signed, "an atom or a value">>> {};

struct Heads : seq<Call, star<Mark<','>, Expect<Call, "an atom">>,
                   not_at<Refuse<string<'<', '='>, "subsumption is not supported">>> {};
// The dot of a directive does not count, or a missing full stop would go unnoticed.
struct FullStop
    : seq<not_at<Keyword<".decl", ".input", ".output", ".printsize", ".type", ".comp", ".init">,
                 Name>,
          Mark<'.'>> {};
struct Clause : seq<Heads, sor<seq<Mark<':', '-'>, Formula, Expect<FullStop, "',' or '.'">>,
                               Expect<FullStop, "':-' or '.'">>> {};

// Components.

struct Statement;
struct ComponentType
    : seq<Expect<Token<Name>, "the name of a component">,
          opt<Mark<'<'>, list<TypeName, Mark<','>>, Expect<Mark<'>'>, "',' or '>'">>> {};
struct Component : seq<Keyword<".comp">, ComponentType,
                       opt<Mark<':'>, list<ComponentType, Mark<','>>>, Expect<Opening<'{'>, "'{'">,
                       until<Closing<'}'>, Expect<Statement, "a directive, a rule or '}'">>> {};
struct Instance : seq<Keyword<".init">, Expect<Token<Name>, "the name of an instance">,
                      Expect<Mark<'='>, "'='">, ComponentType> {};
struct Override : seq<Keyword<".override">, Expect<Token<Name>, "the name of a relation">> {};

struct Statement : sor<Annotation, Decl, Input, Output, PrintSize, Type, NumberType, Pragma, Plan,
                       Component, Instance, Override, OtherDirective, Clause> {};
struct Program : seq<Gap, until<eof, Expect<Statement, "a directive, a fact or a rule">>> {};

}  // namespace joinsim::grammar
