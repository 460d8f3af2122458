  using System.Runtime.CompilerServices;
  using static World;

  // The compiler adds jumps to each of these statements, beside a decision that the tests take both ways.
  public class AddedJumps
  {
      public int Items { get; set; }
      private static int? Some => 1;

      [Run(true), Run(false)] public static void DynamicAdd(bool bulk)
      {
          dynamic order = new AddedJumps();
          order.Items += bulk ? 10 : 2;
          Use((order.Items -= 1) > 5 ? "many" : "few");
      }

      [Run(true), Run(false)] public static void ThreeValued(bool first)
      {
          bool? left = first, right = true;
          if ((left & right) == true)
              Work();
      }

      [Run(true), Run(false)] public static void Lifted(bool first)
      {
          var (count, pair) = (Some, (Some, 1));
          Use(count += first ? 2 : 3);
          Use(count++, first ? 2 : 3);
          Use(count..Some, first ? 2 : 3);
          Use(((long?, long))pair, first ? 2 : 3);
          Use((Money?)count, first ? 2 : 3);
      }

      [Run(true), Run(false)] public static void Text(bool first)
      {
          object note = "a";
          Use(first ? "b" + note : "none");
          Log($"{Work()} and {(first ? "a" : "b")}");
      }

      [Run(0), Run(2)] public static void Grid(int rows)
      {
          foreach (var cell in new int[rows, 2])
              Work();
      }

      [Run] public static void Generic()
      {
          Compare(1, true);
          Compare(2, false);
          Kind<int>();
          Kind<string>();
      }

      [Run("<", true), Run("<", false), Run("{", true), Run("", false), Run("x", false), Run("{", false)] public static int SharedClause(string head, bool known) =>
          head switch
          {
              ['<', ..] when known => 1,
              var other when other == "x" => 2,
              ['{', ..] => 3,
              _ => 4,
          };

      private static void Compare<T>(T value, bool first) where T : IComparable<T> =>
          Use(value.CompareTo(first ? Same(value) : default));

      private static string Kind<T>() => default(T) == null ? "class" : "struct";
      private static T Same<T>(T value) => value;
      private static void Use(params object[] values) { }
      private static void Log(Message message) { }
  }

  public readonly struct Money
  {
      public static implicit operator Money(int cents) => default;
  }

  [InterpolatedStringHandler]
  public struct Message
  {
      public Message(int length, int holes, out bool isWanted) => isWanted = true;
      public bool AppendLiteral(string text) => true;
      public bool AppendFormatted<T>(T value) => true;
  }
