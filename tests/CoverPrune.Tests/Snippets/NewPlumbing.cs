  using System.Runtime.CompilerServices;
  using static World;

  public record Cat(int Lives);
  public record Dog;
  public union Pet(Cat, Dog, int);

  [Union]
  public struct Maybe
  {
      private readonly int? number;
      private readonly string text;
      public Maybe(int value) => number = value;
      public Maybe(string value) => text = value;
      public object Value => (object)number ?? text;
      public bool TryGetValue(out int value) { value = number.GetValueOrDefault(); return number.HasValue; }
  }

  // A test takes each behaviour that the source has, so no outcome is left.
  public static class NewPlumbing
  {
      extension(bool flag)
      {
          public bool Behind(int count) => count > 0 && flag;
          public int Either(int count) { if (count > 0 && flag) return Work(); return 0; }
          public int First(int count) { if (flag || count > 0) return Work(); return 0; }
      }

      extension(Version version)
      {
          public static bool operator true(Version value) => value.Major > 0;
          public static bool operator false(Version value) => value.Major == 0; // nocover: only && calls it
          public int Small => version.Minor;
      }

      [Run(0, true), Run(1, true), Run(1, false), Run(0, false)] public static void Receivers(int count, bool flag) => _ = (flag.Behind(count), flag.Either(count), flag.First(count));

      [Run(0), Run(1)] public static int Truth(int kind) => new Version(kind, 0) ? Work() : 0;

      [Run(0), Run(1)] public static int? Conditional(int kind) => (kind > 0 ? new Version() : null)?.Small;

      private static Pet Make(int kind) => kind switch { 0 => new Cat(1), 1 => new Cat(9), 2 => new Dog(), 3 => 3, _ => default(Pet) };

      [Run(0), Run(2)] public static int Is(int kind)
      {
          if (Make(kind) is Cat)
              return Work();
          return 0;
      }

      [Run(0), Run(1), Run(2)] public static int Parts(int kind)
      {
          var pet = Make(kind);
          if (pet is Cat cat && cat.Lives > 1)
              return Work();
          return pet is Dog or int ? 1 : Work();
      }

      [Run(0), Run(1), Run(2), Run(3), Run(4)] public static int Arms(int kind) => Make(kind) switch
      {
          Cat { Lives: 1 } => Work(),
          Cat => Work() + 1,
          Dog => Work() + 2,
          int number => number,
          null => Work() + 3,
      };

      [Run(0), Run(2), Run(3), Run(4)] public static void Sections(int kind)
      {
          switch (Make(kind))
          {
              case Cat: Work(); break;
              case Dog: Count++; break;
              case int: Count--; break;
          }
      }

      [Run(0), Run(1)] public static int HandWritten(int kind)
      {
          Maybe maybe = kind > 0 ? new Maybe(1) : "text";
          _ = maybe.Value;
          return maybe switch { int number => number, string text => text.Length };
      }

      [Run(0), Run(1), Run(2), Run(3)] public static async Task Jumps(int kind)
      {
          rows:
          foreach (var row in new List<int> { 1, 2 })
          {
              foreach (var cell in new List<int> { 1, 2 })
              {
                  await using var stream = new MemoryStream();
                  switch (kind)
                  {
                      case 0: break rows;
                      case 1: continue rows;
                      case 2: break;
                      default: continue;
                  }
                  Work();
              }
              Work();
          }
      }
  }
