  using static World;

  // A test takes each behaviour that the source has, so no outcome is left.
  public class Plumbing(bool strict)
  {
      private static readonly bool Enabled = true;

      public Plumbing() : this(true) { }

      [Run] public static void Generic()
      {
          Describe(1);
          Describe<string>(null);
      }

      private static int? Describe<T>(T value) => value?.GetHashCode();

      [Run(true), Run(false)] public static unsafe int Pins(bool first)
      {
          fixed (int* start = first ? new[] { 1 } : new[] { 2 })
              return *start;
      }

      [Run(true), Run(false)] public static int Joins(bool first) =>
          (from left in new[] { 1 } join right in first ? new[] { 1 } : new[] { 1, 1 } on left equals right select right).Count();

      [Run(0), Run(1)] public bool BeforeAParameterOfTheType(int count) => count > 0 && strict;

      [Run] public static void BeforeALoopVariable()
      {
          foreach (var flag in new[] { true, false })
          {
              if (Work() > 0 && flag)
                  Work();
          }
      }

      [Run(0), Run(1)] public static bool BeforeAField(int count) => count > 0 && Enabled;

      [Run(0), Run(1), Run(2), Run(3), Run(9)] public static void TableWithAnEmptyCase(int kind)
      {
          switch (kind)
          {
              case 0: break;
              case 1: Work(); break;
              case 2: Work(); Work(); break;
              case 3: Count++; break;
          }
      }

      [Run(1, 1), Run(1, 2), Run(2, 1)] public static int TuplesInVariables(int left, int right)
      {
          var (given, wanted) = ((left, right), (1, 1));
          return given == wanted ? Work() : 0;
      }

      [Run(true), Run(false)] public static string Concatenates(bool first) => (first ? "a" : "b") + new Uri("file:///a") + (object)Work();

      [Run(true), Run(false)] public static int Dynamic(bool first) => ((dynamic)(first ? "a" : "bc")).Length;

      [Run] public static async Task<int> Disposes()
      {
          await using var stream = new MemoryStream();
          using var other = new MemoryStream();
          lock (other)
              Work();
          return await WorkAsync();
      }
  }
