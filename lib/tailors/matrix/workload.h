#ifndef TAILORS_MATRIX_WORKLOAD_H_
#define TAILORS_MATRIX_WORKLOAD_H_

#include "tailors/base/status.h"
#include "tailors/matrix/matrix.h"

namespace tailors::internal {

// The product Z = A·B, with A of M×K and B of K×N.
class Workload {
 public:
  // Fails if A's columns and B's rows differ in number.
  static absl::StatusOr<Workload> Product(Matrix a, Matrix b);

  // A·Aᵀ.
  explicit Workload(const Matrix& a) : Workload(a, a.Transposed()) {}

  // The operands as tilers see them, rows × K: A as it is, and B transposed.
  const Pattern& a() const { return a_.ByRows(); }
  const Pattern& b() const { return b_.ByColumns(); }

  // B as it is, K × N.
  const Pattern& b_by_k() const { return b_.ByRows(); }

  // A transposed, K × M.
  const Pattern& a_by_k() const { return a_.ByColumns(); }

  // Whether B is Aᵀ, so that Z is symmetric.
  bool gram() const { return &a() == &b(); }

  // Whether B has the pattern of A or of Aᵀ, however it was given.
  bool b_is_made_of_a() const;

  // This workload with another A of the same extents. WithA() keeps B. MadeOf() needs
  // b_is_made_of_a(), and makes B the new A or its transpose, whichever B was of the old A.
  Workload WithA(Matrix a) const { return {std::move(a), b_}; }
  Workload MadeOf(const Matrix& a) const;

  Count b_nonzeros() const { return b_.nonzeros(); }

  // Whether the operand has no zeros.
  bool a_is_full() const { return a_.nonzeros() == Count{m()} * k(); }
  bool b_is_full() const { return b_.nonzeros() == Count{k()} * n(); }

  Index m() const { return a_.rows(); }
  Index k() const { return a_.cols(); }
  Index n() const { return b_.cols(); }

  // Σₖ nonzeros(A column k) × nonzeros(B row k).
  Count Multiplies() const;

  // Summed over both operands: the nonzeros that take part in a multiply, and the rows that hold
  // any of them. No tiling can avoid fetching these.
  struct Effectual {
    Count nonzeros = 0;
    Count rows = 0;
    Count nonzeros_of_a = 0;  // A's part of each sum.
    Count rows_of_a = 0;
  };
  Effectual CountEffectual() const;

  // The nonempty rows of A, plus the nonempty rows k of B. In A·Aᵀ, all take part in a multiply.
  Count NonemptyRows() const {
    return Count{a().NonemptyRows(0, m())} + b_by_k().NonemptyRows(0, k());
  }

 private:
  Workload(Matrix a, Matrix b) : a_(std::move(a)), b_(std::move(b)) {}

  Matrix a_;
  Matrix b_;
};

}  // namespace tailors::internal

#endif  // TAILORS_MATRIX_WORKLOAD_H_
