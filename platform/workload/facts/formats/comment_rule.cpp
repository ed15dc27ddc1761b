#include "platform/workload/facts/formats/comment_rule.h"

#include <fmt/format.h>

namespace joinsim {

bool CommentRule::isComment(const RowReader& rows, bool fitsAsRow) {
  const auto decide = [&](bool isComment, std::size_t* firstSuchLine = nullptr) {
    if (firstSuchLine != nullptr && *firstSuchLine == 0) *firstSuchLine = rows.line();
    ++(isComment ? comments_ : markedRows_);
    return isComment;
  };
  if (const std::optional<bool> said = file_.options().comments) return decide(*said);
  const bool isAtTop = reading_.rows() == 0 && (layout_.header == TableLayout::Header::none ||
                                                layout_.dialect.isOnBlanks());
  const bool mayHoldAnyText = file_.hasOnlySymbols() || layout_.dialect.isOnBlanks();
  if (!fitsAsRow || (isAtTop && mayHoldAnyText && readsLikeComment(rows.text()))) {
    hasSureComment_ = true;
    return decide(true);
  }
  if (layout_.dialect.isOnBlanks() || (isAtTop && file_.hasOnlySymbols())) {
    return decide(true, &unclear_);
  }
  // If the relation holds only numbers, the mark must be in a column that is not read.
  return decide(false, file_.hasSymbols() ? &likelyRow_ : nullptr);
}

void CommentRule::finish() {
  if (const std::size_t line = unclear_ == 0 && hasSureComment_ ? likelyRow_ : unclear_;
      line != 0) {
    reading_.doubt(
        line, fmt::format(
                  "this line is either a comment or a row whose first symbol starts with a comment "
                  "mark; set {} to on to skip such lines, or to off to read them",
                  file_.key("comments")));
  }
  reading_.noteCount("skipped", comments_, "comment line");
  reading_.noteCount("read", markedRows_, "row", " with a comment mark as data");
}

}  // namespace joinsim
