  using static World;

  public record Order(int Items, bool IsPaid, bool IsGift = false)
  {
      public bool IsContentModified => IsPaid;
  }

  public class Pairing(bool strict)
  {
      private const bool On = true, Off = false;
      private static readonly Order Paid = new(1, true), Open = new(2, false);
      private const string Label = "a";
      private readonly int limit = Work() > 0 && strict ? 2 : 3; // Work() > 0 && strict never false

      public Pairing() : this(true) { }

      [Run(1), Run(2)] public static void SameName(int size) =>
          Use(new Order(size, true).Items is 1 or 2 ? "few" : "many", Paid.Items is 0 or 1); // new Order(size, true).Items is 1 or 2 never false

      [Run(true), Run(false)] public static void PatternBeforeAVariable(object answer)
      {
          if (answer is bool yes && yes) // answer is bool yes never false
              Work();
      }

      // The last part of this pattern has no jump, so the one before it stays without a name.
      [Run("ab", true), Run("a", true)] public static void PartOfAPatternBeforeAVariable(object text, bool flag)
      {
          if (text is string { Length: > 1 } && flag) // ?
              Work();
      }

      [Run(1, true)] public static void BeforeAVariable(int size, bool flag)
      {
          if (size > 0 && flag) // size > 0 && flag never false
              Work();
          if (size > 0 && flag == true) // size > 0 never false; flag == true never false
              Work();
      }

      [Run(0), Run(5)] public static void DynamicRange(dynamic value)
      {
          if (value > 0 && value < 10) // value < 10 never false
              Work();
      }

      [Run(true), Run(false)] public static string SwitchOnBoth(bool gift) =>
          (Paid.IsPaid && new Order(1, true, gift).IsGift) switch { true => "wrap", false => "wait" }; // Paid.IsPaid never false

      [Run(true), Run(false)] public static void StatementOnBoth(bool paid)
      {
          switch (new Order(1, paid).IsPaid && Paid.IsPaid)
          {
              case true: Work(); break;
          }
          Work();
      }

      [Run(1), Run(null)] public static int ArmThatReadsAValue(object value) =>
          value switch { Order { Items: var items } => Use(items), int => Work(), _ => 3 }; // Order { Items: var items } never matched

      [Run(1), Run(3)] public static void SwitchAsAnOperand(int size)
      {
          if (size switch { 1 => Paid.IsPaid, _ => Work() > 0 }) // size switch { 1 => Paid.IsPaid, _ => Work() > 0 } never false
              Work();
      }

      [Run(1), Run(3)] public static int SwitchBehindAPattern(int size) =>
          size is 1 or 2 ? Work() : Use(size switch { 3 => Work(), _ => 7 }); // _ never matched

      [Run(4)] public static void SwitchInAFinally(object value)
      {
          try { Work(); }
          finally { switch (value) { case 4: Work(); break; } Use(value); } // value never unmatched
      }

      [Run] public static async Task FilterBeforeAnAwait()
      {
          var order = Paid;
          try { Work(); } catch (IOException) when (order?.IsPaid ?? false) { await WorkAsync(); } // catch (IOException) never entered; order?.IsPaid ?? false never false; order?.IsPaid ?? false never true; order never null; order never not null
      }

      [Run(9)] public static void Constants(int size)
      {
          Use(On ? (size > 1 ? "a" : "b") : (size > 2 ? "c" : "d"), size > 3 && On ? "e" : "f"); // size > 1 never false; size > 3 never false
          if (!(Off && size > 4) && size > 5) // size > 5 never false
              Work();
      }

      [Run(9)] public void KnownToTheCompiler(int size)
      {
          Use(Off && size > 1, Label?.Length, size > limit ? "a" : "b"); // size > limit never false
          Use(Off && size > 1, $"{size}"?.Length, size > 2 ? "a" : "b"); // size > 2 never false; $"{size}" never null
          switch (size) { }
      }

      [Run(1), Run(5)] public static void ClauseWithASwitch(int size)
      {
          switch (size % 4)
          {
              case 1 when Paid.IsPaid switch { false => Open.IsPaid, true => size is not (2 or 3 or 5 or 9) }: Work(); break; // false never matched
          }
          Work();
      }

      [Run(1), Run(5)] public static void SettledWithin(int size)
      {
          if (!(size is 1 or 3 or 9) == true)
              Work();
      }

      [Run] public static void FallbackBeforeTheValue()
      {
          var order = Work() > 0 ? Paid : null; // Work() > 0 never false
          Use(order?.Equals(order.Items > 0 ? "a" : "b") ?? (Work() > 1 && Open.IsPaid)); // order never null; order.Items > 0 never false; Work() > 1 never true; Work() > 1 never false
      }

      [Run(1), Run(9)] public static int ClauseWithoutAPoint(dynamic size)
      {
          switch ((int)size % 2)
          {
              case 0: return 0;
              case 1 when size > 5 && Paid.IsPaid: return 1;
              default: return 2;
          }
      } // ?; case 0: never matched

      [Run] public static void NotRazor()
      {
          if (Paid.IsContentModified) // Paid.IsContentModified never false
              Work();
      }

      [Run(true), Run(false)] public static void Receiver(bool flag) => flag.Check();

      private static int Use(params object[] values) => values.Length;
  }

  public static class Flags
  {
      extension(bool flag)
      {
          public void Check()
          {
              if (Work() < 0 && flag) // Work() < 0 && flag never true
                  Work();
          }
      }
  }
