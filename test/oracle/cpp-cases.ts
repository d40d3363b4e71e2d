/** C++ sources, each of which defines `S`. They include nothing, so that clang can read them for any target. */
export const CPP_CASES: Record<string, string> = {
  'a base whose tail padding is reused': 'struct B { B(); int a; char b; }; struct S : B { char c; };',
  'a plain base': 'struct B { int a; char b; void f(); B& operator=(int); }; struct S : B { char c; };',
  'a base with a copy assignment': 'struct B { int a; char b; B& operator=(B const& o); }; struct S : B { char c; };',
  'a base with a constructor template':
    'struct B { int a; char b; template <class T> B(T); }; struct S : B { char c; };',
  'a base with a defaulted constructor': 'struct B { B() = default; int a; char b; }; struct S : B { char c; };',
  'empty and polymorphic bases':
    'struct E {}; struct A { int a; }; class V { virtual void f() = 0; char v; }; struct S final : E, A, V { char c; };',
  references: 'struct S { char c; int& r; char d[sizeof(char&)]; const double&& e; };',
  'inherited and nested names': `struct B { using Id = short; enum { N = 3 }; struct In { char c[N]; }; };
    struct S : B { using B::B; Id a[N]; In b; B::In c; };`,
  'type and value parameters with defaults': `namespace ns { template <class T, int N = sizeof(T) + 1> struct Vec { T v[N]; }; }
    struct S { char c; ns::Vec<float, 3> a; ns::Vec<ns::Vec<short>> b; ns::Vec<char, (8 >> 1)> d; char e[16 >> 2]; };`,
  'a default from an earlier declaration':
    'template <class A, class B = A> struct P; template <class X, class Y> struct P { X x; Y y; }; struct S { P<short> p; char c; };',
  'alias and member templates': `template <class T> struct O { template <int N> struct I { T v[N]; }; using type = T; };
    template <class T> using Three = typename O<T>::template I<3>; struct S { Three<short> a; O<char>::type b; };`,
  'a template as an argument': `template <class T> struct Two { T a, b; };
    template <template <class> class C> struct H { C<short> c; }; struct S { H<Two> h; char c; };`,
  'full and partial specialisations': `template <class A, class B> struct P { char c[1]; };
    template <class A> struct P<A, A> { char c[2]; }; template <class A, class B> struct P<A*, B> { char c[3]; };
    template <class A> struct P<A*, A*> { char c[4]; }; template <> struct P<int, int> { char c[5]; };
    template <class A, class B> struct P<P<A, B>, char> { char c[6 + sizeof(B)]; }; typedef signed Int;
    struct S { P<int, long> a; P<char, char> b; P<int*, char> c; P<int*, int*> d; P<Int, int> e; P<P<int, short>, char> f;
      P<char, signed char> g; char end; };`,
  'recursion that ends': `template <unsigned N> struct F { static constexpr unsigned value = N * F<N - 1>::value; };
    template <> struct F<0> { static const unsigned value = 1; }; struct S { char a[F<5>::value]; char b; };`,
  'specialisations on enums and bools': `enum class K { A, B }; template <K k, bool b = false> struct T { char c; };
    template <bool b> struct T<K::B, b> { char c[b ? 3 : 2]; }; struct S { T<K::A> a; T<K::B> b; T<K::B, true> c; char d; };`,
  'an instance that is named before its argument is complete': `template <class T> struct Box { T t; Box<Box>* outer; };
    struct A; using BoxA = Box<A>; struct A { double d; }; struct S { char c; BoxA b; };`,
  'a base made from the class itself':
    'template <class D> struct Base { D* self(); int id; }; struct S : Base<S> { char c; };',
  'one empty instance, spelt in two ways': `template <class T> struct E {}; typedef int I;
    struct S : E<int> { E<I> e; char c; };`,
  'a name that a dependent base does not hide': `constexpr int N = 2; struct B { static const int N = 9; };
    template <class T> struct D : T { char a[N]; char b[D::N]; }; struct S { D<B> d; char c; };`,
  'constexpr functions': `constexpr unsigned up(unsigned n, const unsigned& to) noexcept { return (n + to - 1) / to * to; }
    constexpr int fact(int n) { return n < 2 ? 1 : n * fact(n - 1); }
    struct S { static constexpr auto two() { return 2; } char a[up(5, 4)]; char b[fact(4)]; char c; };`,
  'equal constants of different types':
    'template <auto N> struct V { decltype(N) n; }; struct S { V<1> a; V<(char)1> b; char c; };',
  'a friend template':
    'template <class T> struct V { T v; }; struct S { template <class T> friend struct V; V<short> a; char c; };',
  'commas in an initialiser': `template <int A, int B> constexpr int f() { return A + B; } constexpr int M = 1;
    struct S { int a = f<1, 2>(), b = M < 2, c = M > 0; };`,
};

/** Member types from the standard library. */
export const LIBRARY_TYPES =
  `array<float,3> array<std::array<char,3>,2> pair<char,double> complex<float> complex<double> byte
  atomic<bool> atomic<std::int64_t> atomic<int*> atomic_uint optional<double> optional<char> conditional_t<false,int,short>
  chrono::milliseconds chrono::hours chrono::duration<float,std::milli> chrono::system_clock::time_point
  string wstring u16string string_view span<int> vector<int> vector<bool> vector<std::string> list<int> forward_list<int>
  deque<int> queue<int> stack<int> set<int> multiset<int> map<int,std::string> multimap<int,int> unordered_set<int>
  unordered_map<int,int> unique_ptr<int> unique_ptr<int[]> shared_ptr<int> weak_ptr<int>`
    .split(/\s+/)
    .map((name) => `std::${name}`);
